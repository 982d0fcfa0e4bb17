namespace Arena.Engine.Tests;

public sealed class FeatureTests
{
    [TestCase("gridworld")]
    [TestCase("routing")]
    public void On_one_hot_features_linear_sarsa_takes_the_steps_of_sarsa(string environment)
    {
        List<(int, int)> Steps(string name, object options)
        {
            using var run = TabularRun.Start(environment, null, new() { Episodes = 300 });
            var recorder = new Recorder(run.CreateAgent(name, options));
            run.Play(recorder);
            return recorder.Steps;
        }

        Assert.That(
            Steps("linear-sarsa", new { epsilon = 0.2, decay = 0.99, horizon = 5, basis = "oneHot" }),
            Is.EqualTo(Steps("sarsa", new { epsilon = 0.2, decay = 0.99, horizon = 5 })).And.Count.GreaterThan(900));
    }

    [Test]
    public void An_agent_that_uses_features_finds_the_same_move_under_an_action_in_every_state()
    {
        var firstMoves = Enumerable.Range(0, 12).Select(number =>
        {
            var setup = new RunSetup { Episodes = 30, Run = number, Vary = Variation.Order };
            using var run = TabularRun.Start("gridworld", new { slip = 0 }, setup);
            Assert.That(run.Problem.StateFeatures, Is.Null);
            run.CreateAgent("linear-sarsa");
            var moves = MovesOf(run);
            Assert.That(moves.Select(move => move.Action), Is.EquivalentTo([0, 1, 2, 3]));
            return moves.Single(move => move.Action == 0);
        });
        Assert.That(firstMoves.Distinct().Count(), Is.GreaterThan(1));
    }

    [Test]
    [Slow]
    public void A_hundred_times_the_states_do_not_double_the_regret_of_a_linear_learner()
    {
        static double Regret(int states, int number)
        {
            var setup = new RunSetup { Episodes = 200, Run = number, Vary = Variation.Instance | Variation.Order };
            using var run = TabularRun.Start("linear-ssp", new { states, hiddenCosts = true }, setup);
            run.Play(run.CreateAgent("lsvi-ucb"));
            return run.Regret;
        }

        var (margin, error) = Sample.MeanAndError(
            [.. Enumerable.Range(0, 20).Select(number => (2 * Regret(100, number)) - Regret(10_000, number))]);
        Assert.That(margin, Is.GreaterThan(2 * error));
    }

    [TestCase(0, 2, "\"x\" of state 0 is 2, but must lie in its finite range, 0 to 1")]
    [TestCase(0, double.NaN, "is NaN")]
    [TestCase(1, 1, "may set each of 0 to 0 only once")]
    public void The_audit_names_a_feature_that_breaks_its_declaration(int index, double value, string fault) =>
        Assert.That(() => Audit((_, vector) => vector.Add(index, value)), Throws.Exception.Message.Contains(fault));

    [Test]
    public void The_audit_finds_features_that_change()
    {
        var calls = 0;
        Assert.That(
            () => Audit((_, vector) => vector.Add(0, 1.0 / ++calls)),
            Throws.Exception.Message.Contains("differ from one call to the next"));
    }

    private static void Audit(Action<int, FeatureVector> write) =>
        new FeatureAudit(new([1]) { StateFeatures = new([new("x", 0, 1)], write) }).Check(0);

    /// <summary>Plays at random, and returns each change of the row and the column that an action has made.</summary>
    private static HashSet<(int Action, double Down, double Right)> MovesOf(TabularRun run)
    {
        var moves = new HashSet<(int, double, double)>();
        var random = new RandomSource(1);
        var before = new FeatureVector();
        var after = new FeatureVector();
        var state = run.Reset();
        while (!run.IsOver)
        {
            var action = random.Next(4);
            var step = run.Step(action);
            if (!step.Terminated && step.Observation != state)
            {
                run.Problem.StateFeatures!.Get(state, before);
                run.Problem.StateFeatures.Get(step.Observation, after);
                moves.Add((action, after.Dot([1, 0]) - before.Dot([1, 0]), after.Dot([0, 1]) - before.Dot([0, 1])));
            }

            state = (step.Terminated || step.Truncated) && !run.IsOver ? run.Reset() : step.Observation;
        }

        return moves;
    }

    private sealed class Recorder(ITabularAgent agent) : ITabularAgent
    {
        public List<(int State, int Action)> Steps { get; } = [];

        public void BeginEpisode(int episode) => agent.BeginEpisode(episode);

        public int Act(int state) => agent.Act(state);

        public void Observe(int state, int action, Step<int> step)
        {
            Steps.Add((state, action));
            agent.Observe(state, action, step);
        }
    }
}
