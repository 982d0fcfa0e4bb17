namespace Arena.Engine.Tests;

public sealed class ScoredRunTests
{
    private const int Wait = 0;
    private const int Leave = 1;

    [Test]
    public void The_totals_can_be_read_after_every_step()
    {
        using var run = TabularRun.Of(_ => new Porch(), new() { Episodes = 2 });
        run.Reset();
        run.Step(Wait);
        Assert.That((run.Regret, run.Cost, run.Steps, run.Episode), Is.EqualTo((2.0, 2.0, 1L, 0)));
        Assert.That(run.Step(Leave).Terminated);
        Assert.That((run.Regret, run.Cost, run.Steps, run.Episode), Is.EqualTo((2.0, 7.0, 2L, 1)));
        Assert.That((run.Realized, run.IsOver), Is.EqualTo((2.0, false)));
    }

    [Test]
    public void An_early_reset_is_a_truncation_that_still_owes_the_way_to_the_goal()
    {
        using var run = TabularRun.Of(_ => new Porch());
        run.Reset();
        run.Reset();
        Assert.That(run.Episode, Is.Zero, "a reset before any step starts nothing new");
        run.Step(Wait);
        run.Reset();
        Assert.That((run.Episode, run.Truncated, run.Realized), Is.EqualTo((1, 1, 2.0)));

        // Random play waits once on average before it leaves.
        Assert.That(new[] { run.Regret, run.Unfinished }, Is.EqualTo([4.0, 2.0]).Within(1e-12));
    }

    [Test]
    public void An_agent_can_take_over_in_the_middle_of_an_episode()
    {
        using var run = TabularRun.Of(_ => new Porch(), new() { Episodes = 3 });
        run.Reset();
        run.Step(Wait);
        run.Play(run.CreateAgent("optimal"));
        Assert.That((run.IsOver, run.Steps, run.Regret, run.Cost), Is.EqualTo((true, 4L, 2.0, 17.0)));
    }

    [Test]
    public void Calls_out_of_turn_are_refused()
    {
        using var run = TabularRun.Of(_ => new Porch(), new() { Episodes = 1 });
        Assert.That(() => run.Step(Leave).Cost, Throws.InvalidOperationException.With.Message.Contains("Call Reset"));
        run.Reset();
        run.Step(Leave);
        Assert.That(run.Reset, Throws.InvalidOperationException.With.Message.Contains("run is over"));
    }

    [Test]
    public void An_illegal_action_ends_the_run_as_in_a_tournament()
    {
        using var run = TabularRun.Of(_ => new Porch());
        run.Reset();
        Assert.That(
            () => run.Step(2).Cost,
            Throws.InstanceOf<InvalidOperationException>().With.Message.Contains("illegal action 2 in state 0"));
        Assert.That(run.Reset, Throws.InvalidOperationException.With.Message.Contains("failed (episode 0, step 1)"));
    }

    [Test]
    public void With_no_model_there_is_a_cost_but_no_regret()
    {
        using var run = TabularRun.Of(_ => new Porch { Model = null });
        run.Reset();
        run.Step(Leave);
        Assert.That((run.HasModel, run.Cost, run.Regret), Is.EqualTo((false, 5.0, double.NaN)));
        Assert.That(() => run.CreateAgent("optimal"), Throws.TypeOf<DeclinedException>());
    }

    [Test]
    public void The_environment_is_disposed_with_the_run_and_only_once()
    {
        var porch = new Porch();
        var run = TabularRun.Of(_ => porch);
        run.Dispose();
        run.Dispose();
        Assert.That(porch.Disposals, Is.EqualTo(1));
    }

    [Test]
    [SetCulture("de-DE")]
    public void Options_are_read_as_a_file_would_give_them_in_any_culture()
    {
        using var run =
            PositiveRun.Start("positive", new { x0 = new[] { 0.5, 0, 1.125 }, stepLimit = 7, stop = (int?)null });
        Assert.That(run.Reset().ToArray(), Is.EqualTo(new[] { 0.5, 0, 1.125 }));
        Assert.That(run.Problem.StepLimit, Is.EqualTo(7));
    }

    [Test]
    public void A_wrong_request_names_its_cause()
    {
        using var run = TabularRun.Start("ssp");
        using var flow = PositiveRun.Start("positive");
        (Action Request, string Cause)[] cases =
        [
            (() => ScoredRun.Start("gridwold"), "Did you mean \"gridworld\""),
            (() => ScoredRun.Start("gridworld", new { row = 3 }), "Did you mean \"rows\""),
            (() => ScoredRun.Start("gridworld", new { slip = 2 }), "\"gridworld\": the option \"slip\" .* from 0 to 1"),
            (() => ScoredRun.Start("gridworld", "rows: 3"), "must be a dictionary or an object"),
            (() => TabularRun.Start("buffers"), "one of the positive systems"),
            (() => flow.CreateAgent("q-learning"), "does not play positive systems"),
            (() => run.CreateAgent("optimal", new { epsilon = 1 }), "It takes none"),
        ];
        foreach (var (request, cause) in cases)
        {
            Assert.That(request, Throws.TypeOf<InputException>().With.Message.Match(cause));
        }

        Assert.That(
            () => flow.Play(run.CreateAgent("sarsa")),
            Throws.ArgumentException.With.Message.Contains("IPositiveAgent"));
    }

    [TestCase("q-learning", "ssp")]
    [TestCase("adaptive", "ssp")]
    [TestCase("adaptive", "positive")]
    public void Ten_times_the_steps_allocate_no_more(string agentName, string environment)
    {
        long Allocated(int episodes)
        {
            using var run = ScoredRun.Start(environment, setup: new() { Episodes = episodes });
            var agent = run.CreateAgent(agentName);
            var before = GC.GetAllocatedBytesForCurrentThread();
            run.Play(agent);
            Assert.That(run.Steps, Is.GreaterThan(episodes));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // One object for each step would be over a megabyte; the margin is for the runtime's own bookkeeping.
        Allocated(100);
        Assert.That(Allocated(20_000), Is.LessThan(Allocated(2000) + 10_000));
    }

    /// <summary>One state, in which waiting costs 2 and leaving 5.</summary>
    private sealed class Porch : ITabularEnvironment, IDisposable
    {
        private static readonly SspModel Truth = new SspModelBuilder().AddState()
            .AddAction().AddOutcome(0, 1, 2)
            .AddAction().AddOutcome(SspModelBuilder.Goal, 1, 5)
            .Build();

        public SspModel? Model { get; init; } = Truth;

        public TabularProblem Problem => Truth.Problem;

        public int Disposals { get; private set; }

        public int Reset(int episode) => 0;

        public Step<int> Step(int action) =>
            action == Wait ? Arena.Step.Transition(0, 2) : Arena.Step.Termination(1, 5);

        public void Dispose() => Disposals++;
    }
}
