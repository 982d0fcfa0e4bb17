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
    public void Whatever_the_seats_do_the_run_has_its_episodes_and_each_open_one_is_charged() =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, 3]).Array[400].ForAll(30, moves =>
        {
            using var run = Start(episodes: 20);
            var copies = new RunCopies(run, scoresOneSeat: false);
            Seat[] seats = [new(), new(), new(), new(), new()];
            var finished = 0;
            foreach (var (index, move) in moves.TakeWhile(_ => !run.IsOver))
            {
                var seat = seats[index];
                if (move == 0 || seat.Run is null)
                {
                    copies.TryReset(seat);
                }
                else if (Step(copies, seat))
                {
                    finished++;
                }
            }

            Assert.That((run.IsOver, run.Card.OpenEpisodes, run.Truncated), Is.EqualTo((true, 0, 20 - finished)));
            Assert.That(run.Regret, Is.EqualTo(finished + (0.5 * (20 - finished))));
        });

    [Test]
    public void An_environment_for_each_episode_that_is_left_open_pays_for_all_of_them()
    {
        const int Episodes = RunCopies.MaxCopies + 10;
        using var run = Start(Episodes);
        var copies = new RunCopies(run, scoresOneSeat: false);
        for (var episode = 0; episode < Episodes; episode++)
        {
            var seat = new Seat();
            copies.TryReset(seat);
            Step(copies, seat);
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
    public void Only_the_first_seat_to_step_is_scored_if_the_others_are_free()
    {
        using var run = Start(episodes: 3);
        var copies = new RunCopies(run, scoresOneSeat: true);
        var evaluation = new Seat();
        var training = new Seat();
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
        var copies = new RunCopies(run, scoresOneSeat: false);
        Seat[] seats = [.. Enumerable.Range(0, 20).Select(_ => new Seat())];
        Array.ForEach(seats, seat => copies.TryReset(seat));
        Step(copies, seats[7]);
        Step(copies, seats[7]);
        copies.RecordUnscored();
        Assert.That(run.Card.SkippedStarts, Is.EqualTo(18), "one of the 19 may be left over from a vector");
    }

    /// <summary>Returns whether the step reached the goal.</summary>
    private static bool Step(RunCopies copies, Seat seat)
    {
        if (seat.Run!.OpenSteps == 0 && !copies.TryOpen(seat))
        {
            return false;
        }

        var step = ((TabularRun)seat.Run).Step(0);
        if (step.Terminated)
        {
            RunCopies.Leave(seat);
        }

        return step.Terminated;
    }

    private TabularRun Start(int episodes) =>
        TabularRun.Start("ssp", new { model = scratch.Write("m.csv", TwoSteps) }, new() { Episodes = episodes });
}
