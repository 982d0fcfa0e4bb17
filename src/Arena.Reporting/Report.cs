using Arena.Reporting.Figures;
using Arena.Reporting.Page;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>Writes report.html and the figures: the verdict, then each environment, then how to reproduce it.</summary>
internal sealed class Report(Summary summary, Charts charts, FigureFolder figures)
{
    /// <summary>Details of more agents or environments than this start folded away.</summary>
    private const int Few = 4;

    private readonly Html page = new();

    /// <summary>Returns the path of report.html.</summary>
    public static string Write(IResults results, Summary summary, string folder)
    {
        var path = Path.GetFullPath(Path.Combine(folder, "report.html"));
        try
        {
            File.WriteAllText(path, new Report(summary, new(results, summary), new(folder)).Build());
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write the report in {Path.GetFullPath(folder)}: {error.Message}");
        }
    }

    /// <summary>Where a tournament's report goes. An earlier one's has its own folder, and replaces no other.</summary>
    public static string FolderFor(ResultStore store, StoredTournament tournament) => tournament.Number == store.Count
        ? store.Folder
        : Path.Combine(store.Folder, "history", FormattableString.Invariant($"{tournament.Number}"));

    private static string Anchor(int board) => FormattableString.Invariant($"board-{board + 1}");

    private string Build()
    {
        AddVerdicts();
        AddLeaderboards();
        foreach (var (index, board) in summary.Boards.Index())
        {
            page.Markup($"<section id=\"{Anchor(index)}\">");
            AddBoard(board);
            page.Markup("</section>");
        }

        AddFailures();
        AddReproduction(summary.Manifest);
        return page.Document($"{summary.Manifest.Name}: Arena report");
    }

    private void AddVerdicts()
    {
        page.Element("h1", summary.Manifest.Name);
        page.Note(summary.Manifest.Description);
        page.Markup("<div class=\"verdict\">");
        if (summary.Pending > 0)
        {
            page.Element("p", $"Unfinished: {Format.Count(summary.Pending, "run")} still to play.");
        }

        if (summary.Failed > 0)
        {
            page.Link("#failures", $"{Format.Count(summary.Failed, "run")} failed.");
        }

        var folded = summary.Across.Length > 0;
        if (folded)
        {
            page.Element("p", Verdicts.Of(summary.Across));
            page.BeginFold("Each environment", isOpen: summary.Boards.Count <= Few);
        }

        foreach (var (index, board) in summary.Boards.Index())
        {
            page.Markup("<p>");
            page.Link($"#{Anchor(index)}", $"{board.Name}:");
            page.Element("span", Verdicts.Of(board) + (board.IsUnequal ? $" {Verdicts.Unequal}" : ""));
            page.Markup("</p>");
        }

        page.Markup(folded ? "</details></div>" : "</div>");
        foreach (var sentence in Verdicts.Adjustments(summary.Pairings))
        {
            page.Note(sentence);
        }
    }

    private void AddLeaderboards()
    {
        var tables = summary.Boards.Select(board => BoardTables.Leaderboard(board, compact: false)).ToList();
        page.Element("h2", "Leaderboard");
        page.Note("Less regret is better. Agents that the runs cannot separate share a rank (=), and one that failed "
            + "or stalled ranks below those that finished. IQM is the mean of the middle half of the runs.");
        if (summary.Across.Length > 0)
        {
            tables.InsertRange(0, [SuiteTables.Across(summary.Across), SuiteTables.ByFamily(summary)]);
            page.Table(tables[0], "In each environment, the ratio is an agent's mean regret over the least there, and "
                + "the score is its inverse: 1 for the best, 0 after a failure or stall. Scores are averaged, and "
                + "ratios geometrically. Intervals come from a stratified bootstrap.");
            page.Table(tables[1], "The instances of a random family are averaged geometrically.");
            page.Chart(Save("profile", charts.Profile(summary.Across)));
        }
        else
        {
            tables.ForEach(table => page.Table(table));
        }

        figures.Add("leaderboard.md", string.Join('\n', tables.Select(TableText.Markdown)));
        figures.Add("leaderboard.tex", string.Join('\n', tables.Select(TableText.Latex)));
    }

    private void AddBoard(Board board)
    {
        page.Element("h2", board.Name);
        if (summary.Across.Length > 0)
        {
            page.Table(BoardTables.Leaderboard(board, compact: false));
        }

        if (board.Standings.Any(row => row.Pairing.Finished > 0))
        {
            var regret = Save(FigureName(board.Measure, board), charts.Regret(board));
            page.Chart(
                board.HasModel ? [regret, Save(FigureName("realized", board), charts.Realized(board))] : [regret]);
        }

        if (board.Ranked.Count > 0)
        {
            page.Chart(Save(FigureName("spread", board), charts.Spread(board)));
        }

        if (board.Ranked.Count > 1)
        {
            page.Table(DetailTables.HeadToHead(board), "The chance that a run of the row's agent pays less than a run "
                + "of the column's. A star marks a significant difference of means (5%, Holm's correction).");
            page.BeginFold("Each pair in detail", isOpen: board.Ranked.Count <= Few);
            page.Table(DetailTables.Differences(board), "Runs in one environment are paired. The p-value is from a t "
                + "test, corrected for all pairs; the interval is not corrected.");
            page.Markup("</details>");
        }

        page.Table(BoardTables.Behaviour(board), "Late growth is the exponent of mean regret over the second half of "
            + "the episodes: 0 is flat, 1 is linear. Still paying is the share of runs with regret in the last tenth.");
        if (DetailTables.Places(board, charts.CurvesOf) is { Rows.Count: > 0 } places)
        {
            page.BeginFold("The costliest states and actions", isOpen: board.Ranked.Count <= Few);
            page.Table(places);
            page.Markup("</details>");
        }

        AddHeatMaps(board);
        foreach (var chart in charts.Diagnostics(board))
        {
            page.Chart(Save(FigureName($"diagnostic {chart.YLabel}", board), chart));
        }

        page.Table(DetailTables.Guarantees(board, charts.CurvesOf));
    }

    private void AddHeatMaps(Board board)
    {
        page.Markup("<div class=\"maps\">");
        var mapped = board.Ranked.Where(row => row.Pairing.Environment.Facts is { Map: [_, ..], Places: [_, ..] });
        foreach (var row in mapped)
        {
            var (facts, runs) = (row.Pairing.Environment.Facts, row.Pairing.Finished);
            var map = HeatMap.Draw(row.Label, facts, charts.CurvesOf(row).Places, runs);
            figures.Add(FigureName($"map {row.Label}", board), map);
            page.Markup(Svg.Of(map));
        }

        page.Markup("</div>");
    }

    private void AddFailures()
    {
        if (summary.Failed > 0)
        {
            page.Markup("<h2 id=\"failures\">Failures</h2>");
        }

        foreach (var pairing in summary.Pairings)
        {
            foreach (var failure in pairing.Failures)
            {
                page.Element("h3", $"{pairing.Record.Agent} on {pairing.Record.Environment}: "
                    + $"{Format.Count(failure.Runs, "run")}, first in run {Format.Count(failure.FirstRun)}");
                page.Element("pre", failure.Text);
            }
        }
    }

    private void AddReproduction(Manifest manifest)
    {
        page.Element("h2", "To reproduce");
        page.Element("pre", manifest.Command);
        page.Note(
            FormattableString.Invariant($"Seed {manifest.Seed}. Arena {manifest.ArenaVersion}, {manifest.Platform}."));
        page.Element("pre", manifest.Source);
        page.Table(DetailTables.Entries("Agents", manifest.Agents));
        page.Table(DetailTables.Entries("Environments", manifest.Environments.Select(record => record.Entry)));
        page.Table(DetailTables.Models(manifest));
        page.Table(DetailTables.Skipped(manifest));
    }

    private string FigureName(string kind, Board board) => summary.Boards.Count > 1 ? $"{kind} {board.Name}" : kind;

    private (Chart Chart, string Stem) Save(string name, Chart chart) =>
        (chart, figures.Add(name, ChartLayout.Draw(chart)));
}
