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

    /// <summary>The noise keeps some of these episodes going to the limit, and ends others early.</summary>
    [Test]
    public void A_reset_pays_what_the_random_agent_pays_from_there_with_or_without_noise() =>
        Gen.Select(Gen.Int[1, 50], Gen.Int[1, 4], Gen.Int[0, 2]).ForAll(24, sample =>
        {
            var (instance, steps, level) = sample;
            var options = new { instance, states = 3, noise = 0.05 * level, stop = 0.1, stepLimit = 40 };
            using var run = PositiveRun.Start("random-positive", options, new() { Episodes = 600 });
            var agent = run.CreateAgent("random");
            double RegretOfEpisode(int length)
            {
                var (before, episode) = (run.Regret, run.Episode);
                var state = run.Reset();
                while (run.Episode == episode && run.OpenSteps < length)
                {
                    state = run.Step(agent.Act(state)).Observation;
                }

                run.EndOpenEpisode();
                return run.Regret - before;
            }

            var savings = new List<double>();
            while (!run.IsOver)
            {
                savings.Add(RegretOfEpisode(int.MaxValue) - RegretOfEpisode(steps));
            }

            var (mean, error) = Sample.MeanAndError(savings);
            Assert.That(mean, Is.EqualTo(0).Within(4 * error));
            Assert.That(run.Unfinished, Is.InRange(1e-3 * run.Regret, run.Regret));
        });

    [Test]
    public void A_reset_leaves_the_disturbances_of_later_episodes_alone()
    {
        List<double> States(int stepLimit)
        {
            using var run = PositiveRun.Start("positive", new { noise = 0.1, stop = 0.16, stepLimit });
            return [.. Enumerable.Range(0, 5).Select(_ =>
            {
                run.Reset();
                return run.Step(new double[run.Problem.InputCount]).Observation[0];
            })];
        }

        Assert.That(States(500), Is.Unique.And.EqualTo(States(2)));
    }

    /// <summary>
    /// Nothing costs anything, so the forfeit is 1. The flow halves at each step if its one input is left out, and
    /// stays if that is used. So random play keeps 3/4 of it at each step.
    /// </summary>
    [Test]
    public void Flow_that_random_play_does_not_remove_either_pays_the_forfeit()
    {
        const int Steps = 4;
        var free = new PositiveModel(
            new(SparseMatrix.Identity(1), [1], [0], [0]),
            SparseMatrix.FromRows([0.5]),
            SparseMatrix.FromRows([0.5]),
            [3]);
        using var run = PositiveRun.Of(_ => new PositiveEnvironment(free, stop: 1e-9, Steps), new() { Episodes = 10 });
        while (!run.IsOver)
        {
            run.Reset();
            for (var step = 0; step < Steps; step++)
            {
                run.Step([3]);
            }
        }

        var beyondOptimal = 3 - (3 * Math.Pow(0.5, Steps));
        Assert.That(run.Regret, Is.EqualTo(10 * beyondOptimal * Math.Pow(0.75, Steps)).Within(1e-12));
    }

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

        // p = 2, so no input has a regret of 1 + 3 * 2 - 2 = 5, and a random step of 2.5. The forfeit is 7.
        Assert.That(Solver.Solve(plant).Values, Is.EqualTo([2.0]).Within(1e-9));
        Assert.That(run.Unfinished, Is.EqualTo(3 * (7 + (2.5 * 9999))).Within(1e-6));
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
