using Arena.Reporting.Statistics;

namespace Arena.Reporting.Tests;

public sealed class PowerLawTests
{
    [Test]
    public void Two_values_give_the_slope_between_their_means_and_a_run_may_be_zero() => Assert.That(
        PowerLaw.ExponentOf([(1, 0), (1, 4), (9, 5), (9, 7)]).Mean, Is.EqualTo(0.5).Within(1e-9));

    [Test]
    public void One_value_or_no_regret_gives_no_exponent()
    {
        Assert.That(PowerLaw.ExponentOf([(2, 1), (2, 3)]).Mean, Is.NaN);
        Assert.That(PowerLaw.ExponentOf([(1, 0), (2, 0), (3, 0)]).Mean, Is.NaN);
    }

    [Test]
    public void The_interval_holds_the_exponent_in_19_of_20_samples()
    {
        const int Samples = 1000;
        var random = new RandomSource(1);
        (double, double) Run(int _)
        {
            var x = Math.Exp(4 * random.NextDouble());
            return (x, Math.Pow(x, 0.7) * Math.Exp(0.5 * random.NextGaussian()));
        }

        var held = Enumerable.Range(0, Samples)
            .Count(_ => Resampler.Holds(PowerLaw.ExponentOf([.. Enumerable.Range(0, 100).Select(Run)]), 0.7));
        Assert.That(held, Is.EqualTo(0.95 * Samples).Within(4 * Math.Sqrt(0.95 * 0.05 * Samples)));
    }
}
