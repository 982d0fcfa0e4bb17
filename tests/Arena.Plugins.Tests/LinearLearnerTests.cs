using Arena.Agents.Linear;
using Arena.Agents.Published;

namespace Arena.Plugins.Tests;

/// <summary>The learners on features, worked by hand on one state. State 1 is the goal.</summary>
public sealed class LinearLearnerTests
{
    /// <summary>Action 0 has the features (1, 0), and action 1 has (1, 1).</summary>
    private static readonly TabularProblem Problem = new([2])
    {
        StepLimit = 100,
        PairFeatures = new([new("both", 1, 1), new("second", 0, 1)], (_, action, vector) => vector.AddAll(1, action)),
    };

    [Test]
    public void Linear_sarsa_moves_the_weights_along_the_features()
    {
        var learner = new LinearSarsa(Problem, new() { Epsilon = 0 }, new(1));
        learner.Observe(0, 1, Step.Termination(1, 6));
        Assert.That((learner.Q(0, 0), learner.Q(0, 1)), Is.EqualTo((3.0, 6.0)));
    }

    [Test]
    public void Least_squares_solves_the_ridge_regression()
    {
        // Lambda = [[3, 1], [1, 2]] and the targets sum to (7, 5), so w = (1.8, 1.6).
        var learner = new LsviUcb(Problem, new() { Ridge = 1, Width = 0 });
        Play(learner, (0, 2, true), (1, 5, true));
        Assert.That(new[] { learner.Estimate(0, 0), learner.Estimate(0, 1) }, Is.EqualTo([1.8, 3.4]).Within(1e-12));
    }

    [Test]
    public void Least_squares_counts_the_value_of_the_next_state()
    {
        // Action 0 costs 1 and ends half the time, so it is worth 2. Ten sweeps leave 2^-9 of that.
        var learner = new LsviUcb(Problem, new() { Ridge = 1e-9, Width = 0 });
        Play(learner, (0, 1, true), (0, 1, false), (1, 9, true));
        Assert.That(learner.Estimate(0, 0), Is.EqualTo(2).Within(2e-3));
    }

    /// <summary>
    /// The two actions have phi' Lambda^-1 phi = 0.4 and 0.6, and the unit is the largest cost, 5. So the bonus makes
    /// up their difference of 1.6 at a width of 1.6 / (5 (sqrt(0.6) - sqrt(0.4))) = 2.251.
    /// </summary>
    [TestCase(2.24, 0)]
    [TestCase(2.26, 1)]
    public void Lsvi_ucb_takes_the_bonus_of_its_paper(double width, int action) => Assert.That(
        Play(new LsviUcb(Problem, new() { Ridge = 1, Width = width }), (0, 2, true), (1, 5, true)),
        Is.EqualTo(action));

    [Test]
    public void Rlsvi_draws_its_weights_from_the_posterior()
    {
        // The second weight has the mean 1.6 and the variance 0.6 sigma^2. Here it is one deviation above 0.
        const int Draws = 4000;
        const double BelowOneDeviation = 0.158655;
        var options = new RlsviOptions { Ridge = 1, Noise = 1.6 / Math.Sqrt(0.6) / 5 };
        var random = new RandomSource(1);
        var (mean, error) = Sample.MeanAndError([.. Enumerable.Range(0, Draws).Select(_ =>
            (double)Play(new Rlsvi(Problem, options, random), (0, 2, true), (1, 5, true)))]);
        Assert.That(mean, Is.EqualTo(BelowOneDeviation).Within(4 * error));
    }

    [Test]
    public void Features_past_the_limits_are_declined()
    {
        static TabularProblem Of(int states) => new([.. Enumerable.Repeat(1, states)]);
        Assert.That(() => new LsviUcb(Of(1001), new()), Throws.TypeOf<DeclinedException>());
        Assert.That(() => new LinearSarsa(Of(10_001), new(), new(1)), Throws.TypeOf<DeclinedException>());
    }

    [TestCase(1000, 0)]
    [TestCase(100_000, 1)]
    public void A_learner_that_plans_over_all_pairs_warns_of_a_large_problem(int states, int count)
    {
        var warnings = new Warnings();
        var problem = new TabularProblem([.. Enumerable.Repeat(4, states)]) { Episodes = 1000, StepLimit = 1000 };
        PlanningTime.Check(problem, "it", warnings);
        Assert.That(warnings, Has.Count.EqualTo(count).And.All.Contains("may take hours"));
    }

    /// <summary>Shows the steps to a learner that has planned once, and returns its next action.</summary>
    private static int Play(LeastSquaresLearner learner, params (int Action, double Cost, bool Arrives)[] steps)
    {
        learner.Act(0);
        foreach (var (action, cost, arrives) in steps)
        {
            learner.Observe(0, action, arrives ? Step.Termination(1, cost) : Step.Transition(0, cost));
        }

        return learner.Act(0);
    }
}
