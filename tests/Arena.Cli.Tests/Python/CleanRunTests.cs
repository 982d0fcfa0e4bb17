using static Arena.Cli.Tests.TwoActions;

namespace Arena.Cli.Tests;

public sealed class CleanRunTests
{
    [Test]
    public void A_table_in_an_imported_module_is_empty_in_each_run()
    {
        using var two = new TwoActions();
        two.Write("table.py", "PAID = {}");
        two.Write("learner.py", Learner("min((1, 0), key=lambda a: PAID.get(a, 0))", "from table import PAID")
            + "    def observe(self, state, action, cost, *rest):\n        PAID[action] = cost\n");
        Assert.That(two.Play("learner.py", "--workers", "1").Expect(0).Regret("learner"), Is.EqualTo(1));
    }

    [Test]
    [Slow]
    public void Ordinary_layouts_of_files_are_played()
    {
        using var two = new TwoActions();
        two.Write("helpers/choice.py", "ACTION = 1");
        two.Write("no_init.py", Learner("ACTION", "from helpers.choice import ACTION"));
        two.Write("pkg/__init__.py", "");
        two.Write("pkg/common.py", "ACTION = 1");
        two.Write("pkg/agents/__init__.py", "");
        two.Write("pkg/agents/relative.py", Learner("ACTION", "from ..common import ACTION"));
        two.Write("exported.py", "from pkg.agents.relative import Learner");
        two.Write("random.py/json.py", Learner("json.loads('1')", "import json"));
        var played = two.Play("no_init.py, pkg/agents/relative.py, exported.py, random.py/json.py").Expect(0);
        string[] names = ["no_init", "relative", "exported", "json"];
        Assert.That(names.Select(name => played.Regret(name)), Is.All.EqualTo(10));
    }

    [Test]
    public void Every_unseeded_draw_repeats_and_differs_from_run_to_run()
    {
        Needs.Python("numpy");
        using var two = new TwoActions();
        two.Write("draws.py", """
            import random, numpy
            BITS = [random.getrandbits(9), random.Random().getrandbits(9), numpy.random.randint(512),
                    numpy.random.default_rng().integers(512)]
            """);
        two.Write("learner.py", Learner("0", "import draws\nopen('drawn', 'a').write(f'{draws.BITS}\\n')"));
        string[] Drawn(string workers)
        {
            File.Delete(two.Scratch.PathOf("drawn"));
            two.Play("learner.py", "--fresh", "--workers", workers).Expect(0);
            return [.. File.ReadLines(two.Scratch.PathOf("drawn")).Distinct().Order()];
        }

        // One line for each of the four runs, and one for the file's first loading.
        var alone = Drawn("1");
        Assert.That(Drawn("2"), Is.EqualTo(alone).And.Length.EqualTo(5));
        var columns = Enumerable.Range(0, 4).Select(k => alone.Select(line => line.Split(',')[k]).Distinct().Count());
        Assert.That(columns, Is.All.GreaterThan(1));
    }

    [Test]
    public void A_learner_may_pickle_itself_use_a_pool_and_leave_a_file_open()
    {
        using var two = new TwoActions();
        two.Write("learner.py", """
            import arena, multiprocessing, os, pickle
            LOG = open("log", "a")
            class Learner(arena.Agent):
                def __init__(self, problem):
                    with multiprocessing.Pool(2) as pool:
                        self.action = sum(pool.map(Learner.half, [1, 1]))
                    self.itself = self
                @staticmethod
                def half(number):
                    return number / 2
                def act(self, state):
                    LOG.write(os.environ["OPENBLAS_NUM_THREADS"])
                    return int(pickle.loads(pickle.dumps(self)).action)
            """);
        Assert.That(two.Play("learner.py").Expect(0).Regret("learner"), Is.EqualTo(10));

        // Four runs of ten steps, and the replay of one.
        Assert.That(File.ReadAllText(two.Scratch.PathOf("log")), Is.EqualTo(new string('1', 50)));
    }

    [Test]
    public void A_run_may_not_load_what_an_earlier_one_has_learned()
    {
        using var two = new TwoActions();
        const string Load = "import os\nKNOWN = os.path.exists('saved') and int(open('saved').read())";
        two.Write("learner.py", Learner("1 - KNOWN", Load)
            + "    def observe(self, *step):\n        open('saved', 'w').write('1')\n");
        var played = two.Play("learner.py", "--workers", "1").Expect(1);
        Assert.That(played.Error, Does.Contain("saved, which an earlier run wrote"));
        Assert.That((played.Regret("learner"), played.Pairing("learner").Number("finished")), Is.EqualTo((10.0, 1.0)));
    }

    [Test]
    public void A_thread_that_outlives_its_run_gets_each_run_a_process_of_its_own()
    {
        using var two = new TwoActions();
        const string Start = """
            import threading
            EARLIER = sum(not thread.daemon for thread in threading.enumerate()) - 1
            threading.Thread(target=threading.Event().wait).start()
            """;
        two.Write("learner.py", Learner("int(EARLIER == 0)", Start));
        Assert.That(two.Play("learner.py", "--workers", "1").Expect(0).Regret("learner"), Is.EqualTo(10));
    }

    [TestCase("ctypes.string_at(0)", "crashed")]
    [TestCase("threading.Event().wait()", "timed out", "--step-timeout", "3")]
    [TestCase("[b'x' * 500_000_000, threading.Event().wait()]", "memory limit", "--memory", "400")]
    [Slow]
    public void A_crash_a_hang_or_a_memory_hog_costs_only_its_own_run(string fault, string cause, params string[] limit)
    {
        using var two = new TwoActions();
        const string Imports = """
            import ctypes, os, threading
            def is_first():
                return not os.path.exists(__file__ + '.d') and not os.mkdir(__file__ + '.d')
            """;
        two.Write("faulty.py", Learner($"{fault} if is_first() else 1", Imports));
        var played = two.Play("faulty.py", ["--workers", "1", .. limit]).Expect(1);
        Assert.That(played.Error, Does.Match($"Failed: faulty on ssp, run 0, .*{cause}"));
        Assert.That(played.Pairing("faulty").Number("finished"), Is.EqualTo(3));
    }
}
