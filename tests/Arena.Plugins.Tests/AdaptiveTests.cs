using Arena.Agents.Adaptive;
using Arena.Toolkit;
using Arena.Environments.Positive;
using Arena.Hosting;
using Arena.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Arena.Plugins.Tests;

public sealed class AdaptiveTests
{
    [Test]
    public void The_recursive_estimate_is_Sigma_bar_times_the_inverse_of_Sigma(
        [Range(1, 10)] int size,
        [Values(1, 0.9)] double forgetting
    )
    {
        var random = new RandomSource((ulong)size);
        var estimate = new LeastSquares(2, size, forgetting, 1e-3);
        var (sigma, sigmaBar) = (Matrix<double>.Build.DenseIdentity(size) * 1e-3, Matrix<double>.Build.Dense(2, size));
        for (var step = 0; step < 60; step++)
        {
            var (z, next) = (
                Vector<double>.Build.Dense(size, _ => random.NextDouble()),
                Vector<double>.Build.Dense(2, _ => random.NextDouble())
            );
            z.ToArray().CopyTo(estimate.Regressor, 0);
            estimate.Update(next.ToArray());
            (sigma, sigmaBar) = (
                (forgetting * sigma) + z.OuterProduct(z),
                (forgetting * sigmaBar) + next.OuterProduct(z)
            );
            Assert.That(
                estimate.Row(1)[..size].ToArray(),
                Is.EqualTo((sigmaBar * sigma.Inverse()).Row(1).ToArray()).Within(1e-7)
            );
        }
    }

    [Test]
    public void With_forgetting_and_no_exploration_the_estimate_stays_finite_for_a_million_steps(
        [Values(0, 0.3)] double firstEpsilon
    )
    {
        using var cache = new RunCache();
        var system = new PositiveSystem(
            new(),
            new ModelFiles(new Warnings(), _ => null),
            new Warnings(),
            cache,
            new(1)
        );
        var agent = new AdaptivePolicy(
            system.Problem,
            new()
            {
                ForgettingFactor = 0.95,
                Epsilon = firstEpsilon,
                Decay = 0.5,
            },
            new(2),
            null!
        );
        for (var step = 0; step < 1_000_000; step += 10)
        {
            agent.BeginEpisode(step / 10);
            var state = system.Reset(step / 10).ToArray();
            for (var k = 0; k < 10; k++)
            {
                var action = agent.Act(state);
                var outcome = system.Step(action);
                agent.Observe(state, action, outcome);
                outcome.Observation.CopyTo(state);
            }
        }

        var estimate = new double[3 * 7];
        agent.TryCopyEstimate(estimate);
        Assert.That(estimate, Is.All.InRange(-1e3, 1e3));
    }
}
