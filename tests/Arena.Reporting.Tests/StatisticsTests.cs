using System.Text.Json;
using Arena.Reporting.Statistics;

namespace Arena.Reporting.Tests;

internal sealed class StatisticsTests
{
    private const string Reference = """
        import json, sys
        import numpy as np
        from scipy import special, stats
        a, b = map(np.array, json.load(open(sys.argv[1])))
        n, t = len(a), stats.t.ppf(0.975, len(a) - 1)
        k = stats.skew(a) / np.sqrt(n)
        hall = 3 / k * sum(special.binom(1 / 3, j) * (k * (-t - k / 6))**j for j in (1, 2, 3))
        interval = stats.bootstrap((a - b,), np.mean, method="percentile", random_state=1).confidence_interval
        print(json.dumps([
            a.mean(), a.mean() - t * stats.sem(a), a.mean() - hall * stats.sem(a), np.median(a),
            stats.trim_mean(a, 0.25), np.sort(a)[-11:].mean(), stats.mannwhitneyu(b.round(), a.round())[0] / n / n,
            stats.ttest_rel(a, b).pvalue, stats.ttest_ind(a, b, equal_var=False).pvalue, *interval]))
        """;

    [Test]
    public void The_statistics_agree_with_SciPy()
    {
        using var scratch = new Scratch();
        var (a, b) = (FakeResults.Skewed(103, 1), FakeResults.Skewed(103, 2, 1.3));
        var data = scratch.Write("data.json", JsonSerializer.Serialize(new[] { a, b }));
        string[] arguments = [scratch.Write("reference.py", Reference), data];
        var expected = Command.Run(Needs.Python("scipy"), arguments).Expect(0).Json.Deserialize<double[]>()!;

        var (sorted, mean) = (Sorted.Copy(a), Moments.Of(a).Interval(0));
        double[] differences = [.. a.Zip(b, (x, y) => x - y)];
        double[] exact =
        [
            mean.Mean, mean.Low, mean.High, Sorted.Quantile(sorted, 0.5), Sorted.InterquartileMean(sorted),
            Sorted.WorstTenth(sorted), Sorted.ChanceBelow(Rounded(a), Rounded(b)),
            Difference.Paired(differences).P, Difference.Unpaired(a, b).P,
        ];
        Assert.That(exact, Is.EqualTo(expected[..^2]).Within(1e-7));

        // The 2.5% point of 2,000 resamples has a standard error of 0.06 times that of the mean.
        var (interval, error) = (Bootstrap.Mean(differences), Difference.Paired(differences).Error);
        Assert.That(new[] { interval.Low, interval.High }, Is.EqualTo(expected[^2..]).Within(4 * 0.06 * error));
    }

    [Test]
    public void Holm_multiplies_by_the_tests_that_are_left_and_never_falls() => Assert.That(
        Difference.Holm([0.04, 0.01, 0.03, 0.6]), Is.EqualTo(new[] { 0.09, 0.04, 0.09, 0.6 }).Within(1e-12));

    [TestCase(10, 0.88)]
    [TestCase(30, 0.92)]
    [TestCase(100, 0.94)]
    [TestCase(1000, 0.95)]
    public void The_interval_covers_a_skewed_mean_more_often_than_Students(int runs, double least)
    {
        const int Trials = 4000;
        var (ours, students, critical) = (0.0, 0.0, Moments.Critical(runs));
        for (ulong trial = 0; trial < Trials; trial++)
        {
            var moments = Moments.Of(FakeResults.Skewed(runs, trial));
            ours += moments.Interval(0, critical) is { Low: <= 2, High: >= 2 } ? 1 : 0;
            students += Math.Abs(moments.Mean - 2) <= critical * Math.Sqrt(moments.SquaredError) ? 1 : 0;
        }

        TestContext.Out.WriteLine($"Coverage with {runs} runs: {ours / Trials:P1}; Student's: {students / Trials:P1}");
        Assert.That(ours, Is.GreaterThan(students));
        Assert.That(ours / Trials, Is.GreaterThan(least - (3 * Math.Sqrt(least * (1 - least) / Trials))));
    }

    private static double[] Rounded(double[] values) => Sorted.Copy([.. values.Select(value => Math.Round(value))]);
}
