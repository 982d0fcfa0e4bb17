using Arena.Toolkit;

namespace Arena.Plugins.Tests.Toolkit;

public sealed class EnvironmentTests
{
    private const int Draws = 50_000;

    /// <summary>Up to four outcomes are sampled from a table, and more by a search.</summary>
    [Test]
    public void Steps_follow_the_probabilities_and_costs_of_the_model([Values(2, 4, 7)] int outcomes)
    {
        // Outcome k has weight k + 1 and costs k. The last reaches the goal.
        double Probability(int k) => (k + 1) / (outcomes * (outcomes + 1) / 2.0);
        var builder = new SspModelBuilder().AddState().AddAction();
        for (var k = 0; k < outcomes; k++)
        {
            builder.AddOutcome(k == outcomes - 1 ? SspModelBuilder.Goal : 0, Probability(k), cost: k);
        }

        var environment = new SspEnvironment(builder.Build(), new(1));
        var counts = new int[outcomes];
        var endings = 0;
        for (var draw = 0; draw < Draws; draw++)
        {
            environment.Reset(draw);
            var step = environment.Step(0);
            counts[(int)step.Cost]++;
            endings += step.Terminated && step.Observation == environment.Problem.Goal ? 1 : 0;
        }

        Assert.That(endings, Is.EqualTo(counts[^1]));
        for (var k = 0; k < outcomes; k++)
        {
            AssertFrequency(counts[k], Probability(k));
        }
    }

    [Test]
    public void Episodes_start_as_the_model_says()
    {
        var environment = new SspEnvironment(TwoStates(), new(1));
        AssertFrequency(Enumerable.Range(0, Draws).Sum(environment.Reset), 0.75);
        Assert.That(environment.Problem.StepLimit, Is.EqualTo(10_000));
        Assert.That(environment.Problem.Costs, Is.EqualTo(new[] { 1.0, 2 }));
    }

    [Test]
    public void The_options_limit_steps_hide_costs_and_add_an_action_that_gives_up()
    {
        var options = new SspEnvironmentOptions { StepLimit = 5, HiddenCosts = true, GiveUp = 9 };
        var environment = new SspEnvironment(TwoStates(), options, new(1));
        environment.Reset(0);
        var step = environment.Step(1);
        Assert.That((step.Terminated, step.Cost), Is.EqualTo((true, 9.0)));
        Assert.That(environment.Problem.StepLimit, Is.EqualTo(5));
        Assert.That(environment.Problem.Costs, Is.Empty);
        Assert.That(environment.Model.Problem.Costs, Is.EqualTo(new[] { 1.0, 9, 2, 9 }));
        Assert.That(environment.Model.Labels.Action(0, 1), Is.EqualTo("give up"));
    }

    [Test]
    public void Runs_that_share_a_cache_build_the_model_once()
    {
        var cache = new FakeRunCache();
        var first = new SspEnvironment(TwoStates, new(), cache, new(1));
        var second = new SspEnvironment(() => throw new InvalidOperationException(), new(), cache, new(2));
        Assert.That(second.Model, Is.SameAs(first.Model));
    }

    [Test]
    public void A_positive_system_runs_until_its_sum_is_below_the_level()
    {
        var environment = new PositiveEnvironment(Decay(0.5), stop: 2);
        Assert.That(environment.Reset(0).ToArray(), Is.EqualTo(new[] { 8.0 }));
        var step = environment.Step([2]);
        Assert.That((step.Observation[0], step.Cost, step.Terminated), Is.EqualTo((3.0, 14.0, false)));
        step = environment.Step([0]);
        Assert.That((step.Observation[0], step.Cost, step.Terminated), Is.EqualTo((1.5, 3.0, true)));
    }

    [Test]
    public void A_derived_class_disturbs_the_state_and_switches_the_plant()
    {
        var environment = new Drained();
        environment.Reset(0);
        Assert.That(environment.Step([0]).Observation[0], Is.EqualTo(4 - 3));
        Assert.That(environment.Problem.StepLimit, Is.EqualTo(7));

        // The state is clipped at 0, but the disturbance is told as it was drawn.
        environment.Reset(1);
        Assert.That(environment.Model.A[0, 0], Is.EqualTo(0.25));
        Assert.That(environment.Step([0]).Observation[0], Is.Zero);
        Assert.That(environment.Disturbance[0], Is.EqualTo(-3));
        Assert.That(() => environment.Reset(2).Length, Refuses.Argument("model"));
    }

    [Test]
    public void Bad_arguments_are_named()
    {
        var model = TwoStates();
        var random = new RandomSource(1);
        Assert.That(() => new SspEnvironment(null!, random), Refuses.Argument("model"));
        Assert.That(() => new SspEnvironment(model, null!), Refuses.Argument("random"));
        Assert.That(() => new SspEnvironment(TwoStates, new(), null!, random), Refuses.Argument("cache"));
        Assert.That(() => new SspEnvironment(model, new() { GiveUp = -1 }, random), Refuses.Argument("options.GiveUp"));
        Assert.That(
            () => new SspEnvironment(model, new() { StepLimit = 0 }, random), Refuses.Argument("options.StepLimit"));
        Assert.That(() => new PositiveEnvironment(null!, 1), Refuses.Argument("model"));
        Assert.That(() => new PositiveEnvironment(Decay(0.5), double.NaN), Refuses.Argument("stop"));
        Assert.That(() => new PositiveEnvironment(Decay(0.5), 1, stepLimit: 0), Refuses.Argument("stepLimit"));
    }

    private static SspModel TwoStates() => new SspModelBuilder()
        .AddState().AddAction().AddOutcome(1, 1, cost: 1)
        .AddState().AddAction().AddOutcome(SspModelBuilder.Goal, 1, cost: 2)
        .Build([(0, 0.25), (1, 0.75)], new());

    /// <summary>x' = kept * x - u / 2 from x = 8, at a cost of x + 3u.</summary>
    private static PositiveModel Decay(double kept) => new(
        new(SparseMatrix.Identity(1), [1], [1], [3]),
        SparseMatrix.FromRows([kept]),
        SparseMatrix.FromRows([-0.5]), [8]);

    private static void AssertFrequency(int count, double probability)
    {
        var standardError = Math.Sqrt(probability * (1 - probability) / Draws);
        Assert.That((double)count / Draws, Is.EqualTo(probability).Within(4 * standardError));
    }

    /// <summary>Episode 1 has another plant, and episode 2 one of another shape.</summary>
    private sealed class Drained() : PositiveEnvironment(Decay(0.5), stop: 0.1, stepLimit: 7)
    {
        public override ReadOnlySpan<double> Reset(int episode)
        {
            if (episode > 0)
            {
                SwitchTo(episode == 1 ? Decay(0.25) : Environments.Positive.PaperExample.Model, stop: 0.1);
            }

            return base.Reset(episode);
        }

        protected override void Disturb(ReadOnlySpan<double> state, Span<double> disturbance) =>
            disturbance[0] = -0.375 * state[0];
    }
}
