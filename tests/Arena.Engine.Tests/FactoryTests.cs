using Arena.Reporting;
using Arena.Tournaments;

namespace Arena.Engine.Tests;

public sealed class FactoryTests
{
    private const int Runs = 6;

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void A_factory_meets_the_same_runs_as_a_plugin_and_only_its_own_kind()
    {
        var results = Play(AgentFactory.Of("mine", (TabularProblem problem, RandomSource random) =>
            new Chooser(state => random.Next(problem.ActionCount(state)))));
        var mine = results.Single(pairing => pairing.Agent == "mine");
        var plugin = results.Single(pairing => pairing is { Agent: "random", Environment: "ssp" });
        Assert.That((mine.Environment, mine.Finished, mine.Regret), Is.EqualTo(("ssp", Runs, plugin.Regret)));
    }

    [Test]
    public void A_changed_factory_is_never_served_the_results_of_its_namesake()
    {
        double Regret(int action) =>
            Play(AgentFactory.Of<TabularProblem>("mine", (_, _) => new Chooser(_ => action)))
                .Single(pairing => pairing.Agent == "mine").Regret!.Value.Mean;
        Assert.That(Regret(0), Is.LessThan(Regret(1)));
    }

    [Test]
    public void A_factory_that_throws_or_makes_the_wrong_kind_fails_only_its_own_runs()
    {
        var results = Play(
            AgentFactory.Of<TabularProblem>("throws", (_, _) => throw new FormatException()),
            AgentFactory.Of<PositiveProblem>("wrong", (_, _) => new Chooser(_ => 0)));
        Assert.That(
            results.Select(pairing => (pairing.Agent, pairing.Failed)),
            Is.EquivalentTo(new[] { ("random", 0), ("random", 0), ("throws", Runs), ("wrong", Runs) }));
    }

    [Test]
    public void Factories_are_played_one_at_a_time()
    {
        var playing = 0;
        var overlaps = 0;
        int Choose(int state)
        {
            if (Interlocked.Increment(ref playing) > 1)
            {
                Interlocked.Increment(ref overlaps);
            }

            Thread.Sleep(1);
            Interlocked.Decrement(ref playing);
            return 0;
        }

        var results = Play(
            AgentFactory.Of<TabularProblem>("one", (_, _) => new Chooser(Choose)),
            AgentFactory.Of<TabularProblem>("two", (_, _) => new Chooser(Choose)));
        Assert.That(results.Select(pairing => pairing.Finished), Is.All.EqualTo(Runs));
        Assert.That(overlaps, Is.Zero);
    }

    [Test]
    public void A_tournament_from_code_leaves_its_report_and_figures()
    {
        using var own = new Scratch();
        var settings = new RunSettings { Runs = 2, Episodes = 5, InProcess = true, Messages = TextWriter.Null };
        var folder = Tournament.Run("paper-fair", settings with { Out = own.Root });
        Assert.That(File.ReadAllText(Path.Combine(folder, "report.html")), Does.Contain("q-learning"));
        Assert.That(Path.Combine(folder, "figures", "regret.pdf"), Does.Exist);
    }

    private IReadOnlyList<PairingResult> Play(params AgentFactory[] factories)
    {
        var file = scratch.Write(
            "t.yaml", $"{{runs: {Runs}, episodes: 10, environments: [ssp, positive], agents: [random]}}");
        var settings = new RunSettings
        {
            Out = scratch.PathOf("out"),
            Workers = 3,
            Factories = factories,
            Messages = TextWriter.Null,
        };
        return TournamentResults.Read(Tournament.Run(file, settings));
    }

    private sealed class Chooser(Func<int, int> choose) : ITabularAgent
    {
        public int Act(int state) => choose(state);

        public void Observe(int state, int action, Step<int> step)
        {
        }
    }
}
