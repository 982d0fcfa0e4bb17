using CsCheck;

namespace Arena.Engine.Tests;

public sealed class RunCopiesTests
{
    /// <summary>
    /// From a, the one action leads to b. There action 0 pays a regret of 1, and random play pays 1/2.
    /// </summary>
    private const string TwoSteps = """
        state,action,next_state,probability,cost
        a,go,b,1,1
        b,slow,goal,1,2
        b,fast,goal,1,1
        """;

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void Whatever_the_environments_do_the_run_has_its_episodes_and_each_open_one_is_charged() =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, 3]).Array[400].ForAll(30, moves =>
        {
            using var run = Start(episodes: 20);
            var copies = new RunCopies(run, ScoredEnvironments.All);
            var handles = Make(copies, 5);
            var finished = 0;
            foreach (var (index, move) in moves.TakeWhile(_ => !run.IsOver))
            {
                var handle = handles[index];
                if (move == 0 || handle.Run is null)
                {
                    copies.TryReset(handle);
                }
                else
                {
                    var before = run.Episode;
                    finished += Step(copies, handle) ? run.Episode - before : 0;
                }
            }

            Assert.That((run.IsOver, run.Card.OpenEpisodes, run.Truncated), Is.EqualTo((true, 0, 20 - finished)));
            Assert.That(run.Regret, Is.EqualTo(finished + (0.5 * (20 - finished))));
            Assert.That(handles.Sum(handle => handle.Regret), Is.EqualTo(run.Regret));
        });

    [Test]
    public void No_episode_of_a_vector_is_cut_off([Values(2, 8, 50)] int size, [Values] Coupling coupling)
    {
        using var run = TabularRun.Start("gridworld", null, new() { Episodes = 20, Coupling = coupling });
        var copies = new RunCopies(run, ScoredEnvironments.All);
        var vector = Make(copies, size);
        var random = new RandomSource(1);
        var steps = 0;
        for (var turn = 0; !run.IsOver; turn++)
        {
            var handle = vector[turn % size];
            if (handle.Run is null)
            {
                copies.TryReset(handle);
            }
            else
            {
                Step(copies, handle, random.Next(4));
                steps++;
            }
        }

        copies.RecordUnscored();
        Assert.That((run.Truncated, run.Steps + run.Card.FreeSteps), Is.EqualTo((0, (long)steps)));
    }

    [Test]
    public void An_episode_that_pauses_for_each_evaluation_is_not_cut_off_in_the_last_one()
    {
        using var run = Start(episodes: 35);
        var copies = new RunCopies(run, ScoredEnvironments.All);
        var (training, evaluation) = (copies.Add(""), copies.Add(""));
        while (copies.TryReset(training))
        {
            Step(copies, training);
            for (var episode = 0; episode < 30; episode++)
            {
                PlayEpisode(copies, evaluation);
            }

            Step(copies, training);
        }

        copies.RecordUnscored();
        Assert.That((run.Truncated, training.Regret, evaluation.Regret), Is.EqualTo((0, 2.0, 33.0)));
        Assert.That(run.Card.FreeSteps, Is.EqualTo(2 * 27));
    }

    [Test]
    public void An_episode_that_was_left_long_ago_is_cut_off_with_no_free_step()
    {
        using var run = Start(episodes: 10);
        var copies = new RunCopies(run, ScoredEnvironments.All);
        var (demonstration, training) = (copies.Add(""), copies.Add(""));
        copies.TryReset(demonstration);
        Step(copies, demonstration);
        while (!run.IsOver)
        {
            PlayEpisode(copies, training);
        }

        copies.RecordUnscored();
        Assert.That((demonstration.Regret, training.Regret, run.Card.FreeSteps), Is.EqualTo((0.5, 9.0, 0L)));
    }

    [Test]
    public void The_environments_that_are_named_are_scored_although_another_steps_first()
    {
        using var run = Start(episodes: 6);
        var copies = new RunCopies(run, new(First: 2, Last: 3));
        var handles = Make(copies, 4);
        while (!run.IsOver)
        {
            Array.ForEach(handles, handle => PlayEpisode(copies, handle));
        }

        Assert.That(handles.Select(handle => handle.Regret), Is.EqualTo([0, 3, 3, 0]));
    }

    [Test]
    public void A_script_that_never_returns_to_the_scored_environment_is_told_which_to_name()
    {
        using var run = Start(episodes: 3);
        var copies = new RunCopies(run, ScoredEnvironments.FirstToStep);
        var (evaluation, training) = (copies.Add("a.py, line 1"), copies.Add("a.py, line 2"));
        PlayEpisode(copies, evaluation);
        for (var episode = 0; episode < RunCopies.MaxFreeEpisodesInARow; episode++)
        {
            PlayEpisode(copies, training);
        }

        Assert.That(
            () => PlayEpisode(copies, training),
            Throws.TypeOf<RuleException>().With.Message.EndWith("(a.py, line 2), set scoredEnvironment: 2"));
    }

    [Test]
    public void An_environment_for_each_episode_that_is_left_open_pays_for_all_of_them()
    {
        const int Episodes = RunCopies.MaxCopies + 10;
        using var run = Start(Episodes);
        var copies = new RunCopies(run, ScoredEnvironments.All);
        for (var episode = 0; episode < Episodes; episode++)
        {
            var handle = copies.Add("");
            copies.TryReset(handle);
            Step(copies, handle);
        }

        Assert.That(copies.TryFinish(), Is.True);
        Assert.That(run.Regret, Is.EqualTo(0.5 * Episodes));
    }

    [Test]
    public void Copies_play_one_instance_in_one_permutation_with_streams_of_their_own([Values] Coupling coupling)
    {
        var setup = new RunSetup { Vary = Variation.Instance | Variation.Order, Coupling = coupling };
        using var run = TabularRun.Start("random-ssp", null, setup);
        var copy = (TabularRun)run.StartCopy(1, isScored: true);
        static int[] Walk(TabularRun walker) =>
            [.. Enumerable.Range(0, 50).Select(_ => walker.Reset() + walker.Step(0).Observation)];
        Assert.That(Walk(copy), Is.Not.EqualTo(Walk(run)));
        Assert.That(copy.Model, Is.SameAs(run.Model));
        Assert.That(copy.Problem.Costs, Is.EqualTo(run.Problem.Costs));
    }

    [Test]
    public void Only_the_first_environment_to_step_is_scored_if_the_others_are_free()
    {
        using var run = Start(episodes: 3);
        var copies = new RunCopies(run, ScoredEnvironments.FirstToStep);
        var evaluation = copies.Add("");
        var training = copies.Add("");
        while (copies.TryReset(evaluation) && copies.TryReset(training))
        {
            Step(copies, training);
            Step(copies, evaluation);
            Step(copies, evaluation);
            Step(copies, training);
        }

        copies.RecordUnscored();
        Assert.That((run.Regret, run.Steps, run.Card.FreeSteps), Is.EqualTo((3.0, 6L, 6L)));
    }

    [Test]
    public void Starts_that_are_passed_over_are_counted()
    {
        using var run = Start(episodes: 1);
        var copies = new RunCopies(run, ScoredEnvironments.All);
        var handles = Make(copies, 20);
        Array.ForEach(handles, handle => copies.TryReset(handle));
        Step(copies, handles[7]);
        Step(copies, handles[7]);
        copies.RecordUnscored();
        Assert.That(run.Card.SkippedStarts, Is.EqualTo(18), "one of the 19 may be left over from a vector");
    }

    private static EnvironmentHandle[] Make(RunCopies copies, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => copies.Add(""))];

    private static void PlayEpisode(RunCopies copies, EnvironmentHandle handle)
    {
        copies.TryReset(handle);
        while (handle.Run is not null && !copies.First.IsOver)
        {
            Step(copies, handle);
        }
    }

    /// <summary>Returns whether the step reached the goal.</summary>
    private static bool Step(RunCopies copies, EnvironmentHandle handle, int action = 0)
    {
        if (!copies.TryStep(handle))
        {
            return false;
        }

        var step = ((TabularRun)handle.Run!).Step(action);
        if (step.Terminated)
        {
            copies.Release(handle);
        }

        return step.Terminated;
    }

    private TabularRun Start(int episodes) =>
        TabularRun.Start("ssp", new { model = scratch.Write("m.csv", TwoSteps) }, new() { Episodes = episodes });
}
