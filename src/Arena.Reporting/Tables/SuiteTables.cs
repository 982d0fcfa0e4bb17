using Arena.Reporting.Compatibility;
using Arena.Reporting.Ranking;
using Arena.Results;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>The tables that compare agents across environments.</summary>
internal static class SuiteTables
{
    public const string Key = "The ratio is an agent's mean regret over the least in each environment, averaged "
        + "geometrically over the families. One 95% interval is for new runs and new instances of these families, "
        + "and the other for other families like these. The score is the mean of the inverse ratios, with 0 after "
        + "a failure. A number marked like (1 of 4) covers only so many environments, and compares with no other.";

    /// <summary>
    /// A family in which a smaller share of the episodes arrived is named, as the mean could hide it.
    /// </summary>
    private const double MinUnnamedArrival = 0.9;

    /// <summary>A cell is darkest at this ratio to the best, so that a hopeless agent does not pale the rest.</summary>
    private const double DarkestRatio = 30;

    public static string NameOf(SuiteHalf half) => half == SuiteHalf.Scored ? "scored" : "development";

    public static double Shade(double ratio) => double.IsNaN(ratio) ? 0 : Math.Min(1, Math.Log(ratio, DarkestRatio));

    /// <summary>The scored half with the development half beside it, then that half, then all environments.</summary>
    public static IEnumerable<Table> Standings(Summary summary, bool compact)
    {
        var development = summary.RankingOf(SuiteHalf.Development);
        if (summary.RankingOf(SuiteHalf.Scored) is { } scored)
        {
            yield return Standings("Across the scored half", scored, development, compact);
            if (development is not null)
            {
                yield return Standings("Across the development half", development, null, compact);
            }
        }

        yield return Standings("Across environments", summary.Across!, null, compact);
    }

    public static Table Comparisons(SuiteRanking ranking) => Table.Of(
        "Paired ratios of regret, with 95% intervals",
        ranking.Comparisons,
        (Words("Agent"), pair => pair.First),
        (Words("Over"), pair => pair.Second),
        (Numbers("Ratio"), pair => Number(pair.Ratio.Mean)),
        (Numbers("These families"), pair => RatioRange(pair.Ratio)),
        (Numbers("Other families"), pair => RatioRange(pair.OnOtherFamilies)),
        (Words("Established"), pair => pair.HoldsForOtherFamilies ? "for both" : pair.Established ? "for these" : "no"),
        (Numbers("Runs to ask for"), pair => CountIfAny(pair.RunsToAsk)));

    /// <summary>For each half, a column for each family with the agents' mean regret.</summary>
    public static IEnumerable<Table> ByFamily(Summary summary)
    {
        var order = (summary.RankingOf(SuiteHalf.Scored)?.Rows ?? []).Concat(summary.Across!.Rows)
            .Select(row => row.Agent).Distinct();
        Overall[] rows = [.. order.Select(agent => summary.Across.RowOf(agent)!)];
        return summary.Pairings.Where(pairing => pairing.IsRankedByRegret)
            .GroupBy(pairing => pairing.Environment.Half)
            .OrderByDescending(half => half.Key)
            .Select(half => ByFamily(half.Key, [.. half], rows));
    }

    private static Table ByFamily(SuiteHalf? half, Pairing[] pairings, Overall[] rows)
    {
        var cells = pairings.ToLookup(pairing => (pairing.Environment.Family, pairing.Record.Agent));
        string[] families = [.. pairings.Select(pairing => pairing.Environment.Family).Distinct()];
        var sizes = pairings.DistinctBy(pairing => pairing.Record.Environment)
            .CountBy(pairing => pairing.Environment.Family).ToDictionary();
        string[] Texts(Overall row) =>
            [OneLine(row.Agent), .. families.Select(family => Cell([.. cells[(family, row.Agent)]], sizes[family]))];
        double[] Shades(Overall row) =>
            [0, .. families.Select(family => Shade(row.FamilyRatios.GetValueOrDefault(family, double.NaN)))];
        double[] givingUp =
        [
            .. pairings.Select(pairing => pairing.Environment).Distinct()
                .GroupBy(record => record.Family, (_, instances) => Family.RegretOfGivingUp([.. instances])),
        ];
        string[][] references = givingUp.All(double.IsNaN) ? [] : [[Truncations.GivingUp, .. givingUp.Select(Number)]];
        return new Table(
            "Mean regret by environment" + (half is { } named ? $", {NameOf(named)} half" : ""),
            [Words("Agent"), .. families.Select(family => Numbers(OneLine(family)))],
            [.. rows.Select(Texts), .. references])
        {
            Shades = [.. rows.Select(Shades), .. references.Select(cells => new double[cells.Length])],
        }.Marking(rows.Select(row => row.Contestant.IsOwn));
    }

    private static string Cell(List<Pairing> pairings, int instances)
    {
        if (pairings.Exists(pairing => pairing.Failed > 0))
        {
            return "failed";
        }

        var isPlayed = pairings.Count > 0 && pairings.TrueForAll(pairing => pairing.Finished > 0);
        return isPlayed
            ? Covering(Number(Family.RegretOf(pairings)), pairings.Count, instances) + Pairing.CaveatOf(pairings)
            : Missing;
    }

    private static Table Standings(string title, SuiteRanking ranking, SuiteRanking? development, bool compact)
    {
        string Average(Estimate value, Overall row) => Covering(Number(value.Mean), row.Contests, ranking.Contests);
        string OnDevelopment(Overall row) => development!.RowOf(row.Agent) is { } other
            ? $"{Covering(Number(other.Ratio.Mean), other.Contests, development.Contests)} ({Rank(other.Placing)})"
            : Missing;
        var baseline = ranking.Rows.FirstOrDefault(row => row.Contestant.Pairings[0].IsBaseline)?.Agent;
        var table = Table.Of(
            $"{title}: {Families(ranking.Families.Count)}, with 95% intervals for new runs of these and for others",
            ranking.Rows,
            [
                (Words("Rank"), row => Rank(row.Placing)),
                (Words("Agent"), row => row.Agent),
                (Numbers("Regret ratio"), row => Average(row.Ratio, row)),
                (Numbers("These families"), row => RatioRange(row.Ratio)),
                (Numbers("Other families"), row => RatioRange(row.RatioOnOtherFamilies)),
                (Numbers($"Over {baseline}"), row => Baselines.TextOf(ranking, row.Agent, baseline)),
                (Numbers("Development (rank)"), row => development is null ? "" : OnDevelopment(row)),
                (Numbers("Score"), row => compact && development is not null ? "" : Average(row.Score, row)),
                .. Truncations.Columns<Overall>(
                    [.. ranking.Rows.SelectMany(row => row.Contestant.Pairings)],
                    (row, share) => row.Contestant.Average(share)),
                (Words("View"), row => BoardTables.ViewOf(row.Contestant.Pairings)),
                (Words("Notes"), Notes),
            ]);
        return table.Marking(ranking.Rows.Select(row => row.Contestant.IsOwn));
    }

    private static string Notes(Overall row)
    {
        string Where(string what, Func<Pairing, bool> holds) =>
            row.CountFamilies(holds) is > 0 and var count ? $"{what} on {Count(count)}" : "";
        var seldomArriving =
            from pairing in row.Contestant.Finished.Values
            group pairing.Arrived by pairing.Environment.Family into family
            let share = family.Average()
            where share < MinUnnamedArrival
            orderby share
            select $"{Percent(share)} arrived on {family.Key}";
        string[] notes =
        [
            row.Complete ? "" : "played only some",
            row.Contestant.Tier.Failed ? "failed" : "",
            Where("identical runs", pairing => pairing.HasIdenticalRuns),
            Where("not repeatable", pairing => pairing.Check == ReplayCheck.NotRepeatable),
            Where("unchecked", pairing => pairing.Check == ReplayCheck.Pending),
            .. EarlierRelease.Marks.Select(mark => Where(mark, pairing => EarlierRelease.MarkOf(pairing) == mark)),
            .. seldomArriving.Take(1),
        ];
        return string.Join(", ", notes.Where(note => note.Length > 0));
    }
}
