using Arena.Models;
using Arena.Toolkit;
using CsCheck;

namespace Arena.Engine.Tests;

/// <summary>The charge for an episode of a positive system that is cut off.</summary>
public sealed class CutFlowTests
{
    private const int Limit = 60;

    /// <summary>With no input, the one state keeps its flow for free. Its two ways out cost 1 and 2.</summary>
    private static readonly PositiveModel Fork = new(
        new(SparseMatrix.Identity(1), [2], [1e-6], [1, 2]),
        SparseMatrix.FromRows([1]),
        SparseMatrix.FromRows([-1, -1]),
        [3]);

    [Test]
    public void Keeping_the_flow_where_it_is_pays_what_random_play_would()
    {
        using var run = PositiveRun.Of(_ => new PositiveEnvironment(Fork, stop: 1e-9, Limit), new() { Episodes = 1 });
        run.Reset();
        while (!run.IsOver)
        {
            run.Step([0, 0]);
        }

        Assert.That(run.Unfinished, Is.EqualTo(3 * 0.5).Within(1e-5));
        Assert.That(run.Regret - run.Unfinished, Is.EqualTo(3 * Limit * 1e-6).Within(1e-9));
    }

    [Test]
    public void A_reset_pays_the_mean_of_what_the_random_agent_pays_from_there() =>
        Gen.Select(Gen.Int[1, 50], Gen.Int[1, 4]).ForAll(12, sample =>
        {
            var (instance, steps) = sample;
            var options = new { instance, states = 3, disturbance = "none", stop = 1e-9, stepLimit = 2000 };
            using var run = PositiveRun.Start("random-positive", options, new() { Episodes = 302 });
            var idle = new double[run.Problem.InputCount];
            ReadOnlySpan<double> Begin()
            {
                var state = run.Reset();
                for (var step = 0; step < steps; step++)
                {
                    state = run.Step(idle).Observation;
                }

                return state;
            }

            var agent = run.CreateAgent("random");
            var regrets = new List<double>();
            while (run.Episode < 300)
            {
                var step = Step.Transition(Begin(), 0);
                var before = run.Regret;
                while (!step.Terminated)
                {
                    step = run.Step(agent.Act(step.Observation));
                }

                regrets.Add(run.Regret - before);
            }

            Begin();
            run.Reset();
            var (mean, error) = Sample.MeanAndError(regrets);
            Assert.That(run.Unfinished, Is.EqualTo(mean).Within(4 * error).And.Positive);
        });

    [Test]
    public void An_episode_that_only_noise_keeps_going_costs_next_to_nothing(
        [Values("paper-positive.json", "coupled-limits.json", "unstable-open-loop.json")] string model)
    {
        var options = new { model = Repository.Case(model), stop = 0, stepLimit = 300 };
        PositiveRun Played(string agent)
        {
            var run = PositiveRun.Start("positive", options, new() { Episodes = 100 });
            run.Play(run.CreateAgent(agent));
            Assert.That(run.Truncated, Is.EqualTo(100));
            return run;
        }

        using var optimal = Played("optimal");
        using var learner = Played("adaptive");
        Assert.That(optimal.Regret, Is.Zero);
        Assert.That(learner.Unfinished, Is.InRange(0, 1e-3 * learner.Cost));
    }

    /// <summary>Half of the time the flow is removed, and otherwise it triples.</summary>
    [Test]
    public void Where_random_play_is_unstable_the_charge_grows_only_in_proportion_to_its_steps()
    {
        var plant = new PositiveModel(
            new(SparseMatrix.Identity(1), [1], [1], [1]), SparseMatrix.FromRows([3]), SparseMatrix.FromRows([-3]), [1]);
        using var run = PositiveRun.Of(_ => new PositiveEnvironment(plant, stop: 0, stepLimit: 5000));
        run.Reset();
        run.Step([0]);
        run.Reset();

        // p = 2, so no input has a regret of 1 + 3 * 2 - 2 = 5, and a random step of 2.5.
        Assert.That(Solver.Solve(plant).Values, Is.EqualTo([2.0]).Within(1e-9));
        Assert.That(run.Unfinished, Is.EqualTo(3 * 2.5 * 9999).Within(1e-6));
    }

    [Test]
    public void With_no_model_a_reset_pays_the_cost_of_random_play()
    {
        using var run = PositiveRun.Of(_ => new Hidden(), new() { Episodes = 1001 });
        for (var episode = 0; episode < 1000; episode++)
        {
            run.Reset();
            run.Step([0, 0]);
        }

        run.Reset();
        Assert.That(run.Unfinished / 1000, Is.EqualTo(3 * 1.5).Within(4 * 3 * 0.5 / Math.Sqrt(1000)));
    }

    private sealed class Hidden : IPositiveEnvironment
    {
        private readonly PositiveEnvironment inner = new(Fork, stop: 1e-9, Limit);

        public PositiveProblem Problem => inner.Problem;

        public ReadOnlySpan<double> Reset(int episode) => inner.Reset(episode);

        public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action) => inner.Step(action);
    }
}
