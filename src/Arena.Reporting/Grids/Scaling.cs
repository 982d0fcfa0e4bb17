using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;

namespace Arena.Reporting.Grids;

/// <summary>Regret against one fact of the runs' problems, such as B*.</summary>
/// <param name="Subject">The environments whose runs it pools.</param>
/// <param name="Fact">The fact.</param>
/// <param name="Points">Its values, or where it has many, the geometric means of equal groups of them.</param>
/// <param name="Lines">One for each agent.</param>
/// <param name="References">What the environments give to compare regret with, at each place.</param>
internal sealed record Scaling(
    string Subject, Measure Fact, double[] Points, ScalingLine[] Lines, (string Name, double[] Values)[] References)
{
    /// <summary>A fact with more values than this is drawn in so many groups.</summary>
    private const int MaxPlaces = 10;

    /// <summary>Values that agree to this many digits differ only by the solver's rounding.</summary>
    private const string Digits = "G9";

    /// <summary>
    /// For each fact, one for each entry within which it varies; if there is none, one for all entries.
    /// </summary>
    public static IEnumerable<Scaling> Of(IResults results, IEnumerable<Pairing> pairings)
    {
        var played = pairings.Where(pairing => pairing is { HasModel: true, IsReference: false }).ToList();
        foreach (var fact in (results.Manifest.Against ?? []).Select(Measure.Named).OfType<Measure>())
        {
            List<Sample> samples =
            [
                .. from pairing in played
                   from run in results.Runs(pairing.Record, withDetail: false)
                   where run[fact] is > 0 and < double.PositiveInfinity
                   select new Sample(pairing, Sweep.NumbersOf([Tables.Format.Text(run[fact], Digits)])![0], run.Regret),
            ];
            var entries = samples
                .GroupBy(sample => sample.Pairing.Environment.Entry.Grid?.Entry ?? sample.Pairing.Environment.Family)
                .Where(Varies).SelectMany(entry => SplitByOtherOptions(entry.Key, [.. entry]))
                .Select(part => Of(part.Key, fact, [.. part], results)).ToList();
            var isPooled = entries.Count == 0 && Varies(samples);
            foreach (var scaling in isPooled ? [Of("all environments", fact, samples, results)] : entries)
            {
                yield return scaling;
            }
        }
    }

    /// <summary>An option of the grid that leaves the fact as it is would only add its own spread to the fit.</summary>
    private static IEnumerable<IGrouping<string, Sample>> SplitByOtherOptions(string entry, List<Sample> samples)
    {
        static IReadOnlyDictionary<string, string> ValuesOf(Sample sample) =>
            sample.Pairing.Environment.Entry.Grid?.Values ?? new Dictionary<string, string>();
        static string Words(Sample sample, Func<string, bool> includes) => string.Join(
            ", ", ValuesOf(sample).Where(option => includes(option.Key))
                .Select(option => $"{option.Key}={option.Value}"));
        var others = ValuesOf(samples[0]).Keys
            .Where(key => !samples.GroupBy(sample => Words(sample, other => other != key)).Any(Varies)).ToList();
        return samples.GroupBy(sample => others.Count == 0 ? entry : $"{entry} ({Words(sample, others.Contains)})");
    }

    private static bool Varies(IEnumerable<Sample> samples) => samples.DistinctBy(sample => sample.X).Skip(1).Any();

    private static Scaling Of(string subject, Measure fact, List<Sample> samples, IResults results)
    {
        double[] values = [.. samples.Select(sample => sample.X).Distinct().Order()];
        var count = Math.Min(MaxPlaces, values.Length);
        var byPlace = samples.GroupBy(sample => (long)Array.BinarySearch(values, sample.X) * count / values.Length)
            .OrderBy(place => place.Key).ToList();
        ScalingLine LineOf(IGrouping<string, Sample> agent)
        {
            Pairing[] own = [.. agent.Select(sample => sample.Pairing).Distinct()];
            var points = byPlace.Select(place => Moments.Of(
                [.. place.Where(sample => sample.Pairing.Record.Agent == agent.Key).Select(sample => sample.Regret)]));
            var exponent = PowerLaw.ExponentOf([.. agent.Select(sample => (sample.X, sample.Regret))]);
            return new(agent.Key, own, [.. points.Select(point => point.Interval(floor: 0))], exponent);
        }

        var finals = samples.Select(sample => sample.Pairing).Distinct()
            .ToDictionary(pairing => pairing, pairing => FinalReferences(pairing, results));
        var references =
            from name in finals.Values.SelectMany(final => final.Keys).Distinct()
            select (name, byPlace.Select(place =>
                place.Average(sample => finals[sample.Pairing].GetValueOrDefault(name, double.NaN))).ToArray());
        return new(
            subject,
            fact,
            [.. byPlace.Select(place => Math.Exp(place.Average(sample => Math.Log(sample.X))))],
            [.. samples.GroupBy(sample => sample.Pairing.Record.Agent).Select(LineOf)],
            [.. references]);
    }

    private static Dictionary<string, double> FinalReferences(Pairing pairing, IResults results) =>
        results.Runs(pairing.Record, withDetail: true).Select(run => run.Detail).OfType<RunDetail>().First().Diagnostics
            .Where(curve => curve.Name.StartsWith(Curves.ReferencePrefix, StringComparison.Ordinal))
            .ToDictionary(curve => curve.Name[Curves.ReferencePrefix.Length..], curve => (double)curve.Values[^1]);

    private sealed record Sample(Pairing Pairing, double X, double Regret);
}

/// <summary>An agent's mean regret at each place, and the b of regret = c × fact^b.</summary>
internal sealed record ScalingLine(string Agent, Pairing[] Pairings, Estimate[] Points, Estimate Exponent);
