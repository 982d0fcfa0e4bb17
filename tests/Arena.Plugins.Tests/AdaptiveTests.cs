using Arena.Agents.Adaptive;
using Arena.Environments.Positive;
using Arena.Models;

namespace Arena.Plugins.Tests;

public sealed class AdaptiveTests
{
    private const int EpisodeLength = 10;

    [Test]
    [Slow]
    public void With_forgetting_and_no_exploration_the_estimate_still_predicts_after_a_million_steps(
        [Values(0, 0.3)] double firstEpsilon)
    {
        const double Forgetting = 0.95;
        const double Noise = 0.01;
        const int Episodes = 100_000;
        const int Measured = 1000;
        var system = new PositiveSystem(
            new() { Noise = Noise }, new ModelFiles(), new Warnings(), new FakeRunCache(), new(1));
        var options = new AdaptiveOptions { ForgettingFactor = Forgetting, Epsilon = firstEpsilon, Decay = 0.5 };
        var agent = new AdaptivePolicy(system.Problem, options, new(2), null!);
        var errors = new List<double>();
        for (var episode = 0; episode < Episodes; episode++)
        {
            agent.BeginEpisode(episode);
            var state = system.Reset(episode).ToArray();
            var squares = 0.0;
            for (var step = 0; step < EpisodeLength; step++)
            {
                var action = agent.Act(state);
                var outcome = system.Step(action);
                if (episode >= Episodes - Measured)
                {
                    squares += MeanSquaredError(agent, [.. state, .. action], outcome.Observation);
                }

                agent.Observe(state, action, outcome);
                outcome.Observation.CopyTo(state);
            }

            errors.Add(squares / EpisodeLength);
        }

        // No prediction beats the variance of w, which is uniform. The true [A B] errs by the mean square of w, and
        // forgetting adds the share (1 - lambda) / (1 + lambda) of that for each regressor.
        var regressors = system.Problem.StateCount + system.Problem.InputCount;
        var least = Noise * Noise / 12;
        var most = Noise * Noise / 3 * (1 + (regressors * (1 - Forgetting) / (1 + Forgetting)));
        var sample = errors[^Measured..];
        var mean = sample.Average();
        var standardError = Math.Sqrt(sample.Average(error => Math.Pow(error - mean, 2)) / Measured);

        // NUnit orders NaN below every number, so only a positive lower end refuses it.
        Assert.That(standardError, Is.InRange(double.Epsilon, least), "An outlier must not widen the bounds.");
        Assert.That(mean, Is.InRange(least - (4 * standardError), most + (4 * standardError)));
    }

    /// <summary>
    /// The estimate is 0, so a sweep moves p to s = 1 in each of four entries, and the limit is 4e-6.
    /// </summary>
    [TestCase(3.9e-6, 0)]
    [TestCase(4.1e-6, 1)]
    [TestCase(-2, 1)]
    [TestCase(double.NaN, 1)]
    public void A_solution_is_adopted_only_if_a_sweep_hardly_moves_it(double offset, int divergences)
    {
        var problem = new PositiveProblem(SparseMatrix.Identity(4), [0, 0, 0, 0], [1, 1, 1, 1], []);
        var options = new AdaptiveOptions { Solver = EquationSolver.Lp };
        var equation =
            new DataDrivenEquation(problem, Estimate.For(problem, options), options, new Stating(1 + offset));
        equation.Solve();
        Assert.That(equation.Divergences, Is.EqualTo(divergences));
    }

    [Test]
    public void Each_plugin_holds_the_example_that_the_case_files_state()
    {
        var files = new ModelFiles();
        var system = (PositiveModel)files.Read(Repository.Case("paper-positive.json"), new());
        var ssp = (SspModel)files.Read(Repository.Case("paper-ssp.csv"), new());
        Assert.That(PaperExample.Model.A.Entries, Is.EqualTo(system.A.Entries));
        Assert.That(PaperExample.Model.B.Entries, Is.EqualTo(system.B.Entries));
        Assert.That(Solver.Solve(PaperExample.Model).Q, Is.EqualTo(Solver.Solve(system).Q));
        Assert.That(
            Solver.Solve(Environments.Tabular.PaperExample.Model).Q, Is.EqualTo(Solver.Solve(ssp).Q).Within(1e-12));
    }

    private static double MeanSquaredError(AdaptivePolicy agent, double[] regressor, ReadOnlySpan<double> next)
    {
        var n = next.Length;
        var estimate = new double[n * regressor.Length];
        agent.TryCopyEstimate(estimate);
        var squares = 0.0;
        for (var i = 0; i < n; i++)
        {
            var predicted = regressor.Select((entry, k) => estimate[(k * n) + i] * entry).Sum();
            squares += Math.Pow(next[i] - predicted, 2);
        }

        return squares / n;
    }

    private sealed class Stating(double value) : ILinearSolver
    {
        public LinearResult Maximize(
            ReadOnlySpan<double> objective, SparseMatrix constraints, ReadOnlySpan<double> bounds,
                Span<double> solution)
        {
            solution.Fill(value);
            return LinearResult.Optimal;
        }
    }
}
