using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;

namespace Arena.Reporting.Compatibility;

/// <summary>
/// The score and ratio as release 1.0 printed them, which the JSON of its tournaments keeps. They have no floor, and
/// their stratified bootstrap (Agarwal et al., NeurIPS 2021) resamples the runs but not the instances.
/// </summary>
internal static class FirstReleaseIntervals
{
    public static Dictionary<string, (Estimate Score, Estimate Ratio)> Of(IEnumerable<Board> all)
    {
        var boards = all.Where(board => board.IsContest).ToArray();

        // The instances of a family share the weight of one environment.
        var families = boards.CountBy(board => board.Environment.Family).ToDictionary();
        return boards.SelectMany((board, i) => Entries(board, (ulong)i, 1.0 / families[board.Environment.Family]))
            .GroupBy(entry => entry.Pairing.Record.Agent)
            .ToDictionary(group => group.Key, group => Combine([.. group]));
    }

    private static IEnumerable<Entry> Entries(Board board, ulong seed, double weight)
    {
        // Element 0 is the estimate itself, and the rest are its resamples.
        var means = board.Entered.Where(pairing => pairing.Tier == 0).ToDictionary(
            pairing => pairing,
            double[] (pairing) => pairing.PaysNothing
                ? new double[Bootstrap.Resamples + 1]
                : [pairing.Score.Mean, .. Bootstrap.Means(pairing.Values, seed)]);
        var least = Draws(draw => means.Count == 0 ? 0 : means.Values.Min(mean => mean[draw]));
        return board.Entered.Select(pairing => new Entry(pairing, weight, Draws(draw =>
            !means.TryGetValue(pairing, out var mean) ? double.PositiveInfinity
            : mean[draw] == least[draw] ? 1
            : mean[draw] / least[draw])));
    }

    private static (Estimate Score, Estimate Ratio) Combine(Entry[] entries)
    {
        var weight = entries.Sum(entry => entry.Weight);
        var scores = Draws(draw => entries.Sum(entry => entry.Weight / entry.Ratios[draw]) / weight);
        var ratios = Draws(draw =>
            Math.Exp(entries.Sum(entry => entry.Weight * Math.Log(entry.Ratios[draw])) / weight));
        var resampled = entries.All(entry => entry.Pairing.Tier > 0 || entry.Pairing.Finished > 1);
        Estimate Interval(double[] draws) => resampled && draws.All(double.IsFinite)
            ? Bootstrap.Around(draws[0], draws[1..])
            : new(double.IsFinite(draws[0]) ? draws[0] : double.NaN, double.NaN, double.NaN);
        return (Interval(scores), Interval(ratios));
    }

    private static double[] Draws(Func<int, double> value) =>
        [.. Enumerable.Range(0, Bootstrap.Resamples + 1).Select(value)];

    private sealed record Entry(Pairing Pairing, double Weight, double[] Ratios);
}
