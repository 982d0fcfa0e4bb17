using Arena.Results;

namespace Arena.Engine.Tests;

/// <summary>The facts that a run keeps of its problem, and regret against them.</summary>
public sealed class FactTests
{
    [Test]
    public void A_run_keeps_the_facts_of_its_model()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "m.csv", "state,action,next_state,probability,cost\na,go,goal,1,3\nb,try,a,0.25,0.5\nb,try,b,0.75,0.5");
        var played =
            scratch.Play("{runs: 1, episodes: 7, environments: [{use: ssp, with: {model: m.csv}}], agents: [random]}");
        string[] keys = ["states", "pairs", "episodes", "startValue", "bStar", "tStar", "leastCost"];
        Assert.That(
            keys.Select(key => played.Pairing("random").Number("measures", key, "mean")),
            Is.EqualTo([2, 2, 7, 3, 5, 5, 0.5]).Within(1e-9));
    }

    [Test]
    public void An_option_that_leaves_the_fact_as_it_is_gets_a_fit_for_each_of_its_values()
    {
        using var scratch = new Scratch();
        var summary = scratch.PlayHere("""
            runs: 3
            against: [episodes]
            environments: [{use: lower-bound, name: k, grid: {episodes: [20, 40], bStar: [2, 4]}}]
            agents: [random]
            """);
        Assert.That(summary.Scalings.Select(scaling => scaling.Subject), Is.EqualTo(["k (bStar=2)", "k (bStar=4)"]));
    }

    /// <summary>Random play pays K B* epsilon (A - 1) / (A - (A - 1) epsilon), where epsilon = sqrt(SA / K).</summary>
    [Test]
    public void On_the_lower_bound_regret_grows_as_the_root_of_the_episodes_and_in_proportion_to_the_optimal_cost()
    {
        using var scratch = new Scratch();
        var played = scratch.Play("""
            runs: 20
            episodes: 800
            against: [episodes, b_star]
            environments:
              - {use: lower-bound, name: k, with: {states: 4, actions: 2, bStar: 3}, grid: {episodes: [800, 3200]}}
              - {use: lower-bound, name: b, with: {states: 4, actions: 2}, grid: {bStar: [3, 9]}}
            agents: [random]
            """).Expect(0);
        static double Expected(int episodes) =>
            episodes * 3 * Math.Sqrt(8.0 / episodes) / (2 - Math.Sqrt(8.0 / episodes));
        var longer = played.Pairing("random", "k (episodes=3200)");
        var error = (longer.Number("regret", "high") - longer.Number("regret", "low")) / 4;
        Assert.That(longer.Number("regret", "mean"), Is.EqualTo(Expected(3200)).Within(4 * error));

        var fits = played.Json.GetProperty("exponents").EnumerateArray().ToList();
        double[] expected = [Math.Log(Expected(3200) / Expected(800)) / Math.Log(4), 1];
        Assert.That(fits.Select(fit => fit.GetProperty("environment").GetString()), Is.EqualTo(["k", "b"]));
        foreach (var (fit, exponent) in fits.Zip(expected))
        {
            var width = fit.Number("exponent", "high") - fit.Number("exponent", "low");
            Assert.That(fit.Number("exponent", "mean"), Is.EqualTo(exponent).Within(width));
            Assert.That(width, Is.InRange(0.005, 0.1));
        }
    }

    [Test]
    public void Packed_measures_come_back_and_a_later_releases_are_skipped()
    {
        var measures = new MeasureValues { [Measure.BStar] = 2.5, [Measure.Gap] = double.PositiveInfinity };
        measures.SetCurve(Measure.Gap, [1, double.NaN, double.PositiveInfinity]);
        var read = new MeasureValues();
        read.Unpack([.. measures.Pack(Measure.All), byte.MaxValue, 0, .. BitConverter.GetBytes(7.0)]);
        Assert.That(
            Measure.All.Select(measure => read[measure]), Is.EqualTo(Measure.All.Select(known => measures[known])));
        Assert.That(read.CurveOf(Measure.Gap), Is.EqualTo(measures.CurveOf(Measure.Gap)));
    }
}
