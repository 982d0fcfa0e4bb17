using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>How far each agent is from the best on the families that pose each challenge.</summary>
/// <param name="Table">A row for each agent and a column for each challenge.</param>
/// <param name="Weakest">A sentence on each agent's weakest challenge.</param>
internal sealed record ChallengeProfile(Table Table, IReadOnlyList<string> Weakest)
{
    /// <summary>Null unless there is a ranking across environments, and some of them name challenges.</summary>
    public static ChallengeProfile? Of(Summary summary)
    {
        var challenges = summary.Manifest.Environments.DistinctBy(environment => environment.Family)
            .SelectMany(environment => environment.Challenges ?? [], (environment, name) => (name, environment.Family))
            .Distinct().GroupBy(pair => pair.name, pair => pair.Family).ToArray();
        if (summary.Across is not { } ranking || challenges.Length == 0)
        {
            return null;
        }

        var rows = ranking.Rows
            .Select(row => (row.Agent, Cells: Array.ConvertAll(challenges, challenge => CellOf(row, challenge))))
            .ToArray();
        var headings = challenges.Select(challenge => OneLine($"{challenge.Key} ({Count(challenge.Count())})"));
        var table = new Table(
            "Regret ratio by challenge",
            [Words("Agent"), .. headings.Select(Numbers)],
            [.. rows.Select(row => row.Cells.Select(cell => cell.Text).Prepend(OneLine(row.Agent)).ToArray())])
        {
            Shades = [.. rows.Select(row => row.Cells.Select(cell => cell.Shade).Prepend(0).ToArray())],
        }.Marking(ranking.Rows.Select(row => row.Contestant.IsOwn));
        return new(table, [.. rows.Select(row => OneLine(Sentence(row.Agent, row.Cells)))]);
    }

    private static Cell CellOf(Overall row, IGrouping<string, string> challenge)
    {
        var logs = challenge.Where(row.FamilyRatios.ContainsKey).Select(family => Math.Log(row.FamilyRatios[family]));
        var failed = row.Contestant.Pairings
            .Any(pairing => pairing.Failed > 0 && challenge.Contains(pairing.Environment.Family));
        var ratio = failed ? double.NaN : Math.Exp(logs.DefaultIfEmpty(double.NaN).Average());
        var text = failed ? "failed" : Covering(Number(ratio), logs.Count(), challenge.Count());
        return new(challenge.Key, ratio, failed, text);
    }

    private static string Sentence(string agent, Cell[] cells)
    {
        string[] flawed = [.. cells.Where(cell => cell.Failed).Select(cell => cell.Challenge)];
        var flaws = flawed.Length > 0 ? $" It failed on families with {Listed(flawed)}." : "";
        var weakest = cells.Where(cell => !double.IsNaN(cell.Ratio)).MaxBy(cell => cell.Ratio);
        return weakest is null ? $"{agent} has no ratio on any challenge.{flaws}"
            : weakest.Ratio == 1 ? $"{agent} pays the least wherever it has a ratio.{flaws}"
            : $"{agent} is weakest on {weakest.Challenge}, at {Number(weakest.Ratio)} times the least regret.{flaws}";
    }

    private sealed record Cell(string Challenge, double Ratio, bool Failed, string Text)
    {
        public double Shade => SuiteTables.Shade(Ratio);
    }
}
