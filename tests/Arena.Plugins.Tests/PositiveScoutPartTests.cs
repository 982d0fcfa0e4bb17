using Arena.Agents.Scout;

namespace Arena.Plugins.Tests;

/// <summary>The parts of scout for positive systems, on the plant x1' = a x1 - 0.4 u, x2' = 0.2 x2 + 0.4 u.</summary>
public sealed class PositiveScoutPartTests
{
    private const double Deviation = 0.01;

    private static readonly PositiveProblem Problem = new(SparseMatrix.Identity(2), [1, 0], [1, 0.5], [0.1]);

    private RandomSource random = null!;

    [SetUp]
    public void Seed() => random = new(1);

    [Test]
    public void The_fit_finds_the_coefficients_and_takes_the_others_to_be_zero()
    {
        var model = Learned(new(), steps: 600);
        Assert.That(Estimate(model), Is.EqualTo(new[] { 0.6, 0, 0, 0.2, -0.4, 0.4 }).Within(Deviation));
        Assert.That(model.Rows[0].Posterior.IsActive(slot: 1), Is.False);
    }

    [Test]
    public void The_noise_is_estimated_within_three_standard_errors()
    {
        // The estimate rests on about 80 steps, which gives a variance a standard error of 16%.
        var variance = Learned(new(), steps: 600).Rows[0].Noise.Variance(state: 1, size: 1);
        Assert.That(variance, Is.EqualTo(Deviation * Deviation).Within(48).Percent);
    }

    [Test]
    public void Weights_keep_a_burst_from_moving_the_fit([Values] bool weighs)
    {
        var model = Learned(new() { Without = weighs ? [] : [Part.Weights] }, steps: 50);
        model.Learn([2, 1], [0], [6, 0.2]);
        Feed(model, steps: 13, a: 0.6);
        Assert.That(Math.Abs(Estimate(model)[0] - 0.6), weighs ? Is.InRange(0, 0.02) : Is.InRange(0.1, 2));
    }

    [Test]
    public void A_change_point_is_seen_and_makes_the_fit_forget([Values] bool tests)
    {
        var model = Learned(new() { Without = tests ? [] : [Part.ChangePoints] }, steps: 640);
        Assert.That((model.Changes, model.DriftRate), Is.EqualTo((0, 0.0)));
        Feed(model, steps: 128, a: 0.9);
        Assert.That(model.Changes, tests ? Is.InRange(1, 3) : Is.Zero);
        Assert.That(model.DriftRate, tests ? Is.InRange(1e-5, 0.1) : Is.Zero);
        Assert.That(Estimate(model)[0], tests ? Is.InRange(0.88, 0.92) : Is.InRange(0.5, 0.8));
    }

    /// <summary>p2 = 0.5 / 0.8, and with u = x1, p1 = (1 + 0.1 + 0.4 p2) / 0.8.</summary>
    [Test]
    public void The_planner_solves_the_fitted_plant()
    {
        var planner = Planned(Learned(new(), steps: 2000));
        Assert.That(planner.P, Is.EqualTo(new[] { 1.6875, 0.625 }).Within(1).Percent);
        Assert.That(planner.Gain[0], Is.EqualTo(1));
        Assert.That(planner.Gap(block: 0, choice: 0), Is.EqualTo((0.4 * (1.6875 - 0.625)) - 0.1).Within(0.01));
    }

    [TestCase(0, 1e5, true)]
    [TestCase(0, 0, false)]
    [TestCase(1, 1e5, false)]
    public void A_probe_is_made_only_of_an_unknown_input_while_steps_remain(double used, double stepsLeft, bool probes)
    {
        var model = new PlantModel(Problem, new());
        Feed(model, steps: 200, a: 0.6, used);
        var planner = Planned(model);
        var prober = new Probes(Problem, model, planner, new(), random);
        prober.Order(stepsLeft);
        var input = new double[1];
        var diverted = Enumerable.Range(0, 50).Sum(_ =>
        {
            prober.Choose([2, 1], input);
            return Math.Abs(input[0] - (2 * planner.Gain[0]));
        });
        Assert.That(diverted, probes ? Is.InRange(1e-3, 2) : Is.Zero);
    }

    private static Planner Planned(PlantModel model)
    {
        var planner = new Planner(Problem, model.Layout);
        planner.Plan(model);
        return planner;
    }

    /// <summary>[A B] by columns.</summary>
    private static double[] Estimate(PlantModel model)
    {
        var dynamics = new double[6];
        model.WriteEstimate(dynamics);
        return dynamics;
    }

    private PlantModel Learned(ScoutOptions options, int steps)
    {
        var model = new PlantModel(Problem, options);
        Feed(model, steps, a: 0.6);
        return model;
    }

    /// <summary>The input takes a random part of its limit, up to a share that is used.</summary>
    private void Feed(PlantModel model, int steps, double a, double used = 1)
    {
        for (var step = 0; step < steps; step++)
        {
            double[] x = [0.5 + random.NextDouble(), 0.5 + random.NextDouble()];
            var u = used * x[0] * random.NextDouble();
            double[] next = [(a * x[0]) - (0.4 * u), (0.2 * x[1]) + (0.4 * u)];
            model.Learn(x, [u], [.. next.Select(value => value + (Deviation * random.NextGaussian()))]);
        }
    }
}
