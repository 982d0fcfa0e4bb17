using Arena.Reporting.Figures;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statements;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Page;

/// <summary>Writes the part of the page that is about one environment, or about the instances of one family.</summary>
internal sealed class FamilySection(Html page, Summary summary, Charts charts, FigureFolder figures)
{
    public void Add(Family section, bool isDetailed)
    {
        page.Element("h2", section.Name);
        if (summary.Across is not null)
        {
            page.Table(FamilyTables.Leaderboard(section, compact: false));
        }

        if (isDetailed && section.Boards is [var board])
        {
            AddBoard(board);
        }
        else if (isDetailed && section.ByAgent.Any(pairings => Family.Finished(pairings).Length > 0))
        {
            page.Chart(figures.Save($"{section.Boards[0].CurveMeasure} {section.Name}", charts.Regret(section)));
        }

        foreach (var (table, note) in StatementTables.Of(summary.Manifest, section))
        {
            page.Table(table, note);
        }

        foreach (var (name, chart) in isDetailed ? StatementCharts.Of(section, charts) : [])
        {
            page.Chart(figures.Save(summary.Boards.Count > 1 ? $"{name} {section.Name}" : name, chart));
        }
    }

    private void AddBoard(Board board)
    {
        if (board.Standings.Any(row => row.Pairing.Finished > 0))
        {
            var regret = figures.Save(FigureName(board.CurveMeasure, board), charts.Regret(board));
            page.Chart(board.HasModel
                ? [regret, figures.Save(FigureName("realized", board), charts.Realized(board))]
                : [regret]);
        }

        if (board.Ranked.Count > 0)
        {
            page.Chart(figures.Save(FigureName("spread", board), charts.Spread(board)));
        }

        if (board.Ranked.Count > 1)
        {
            page.BeginFold("Each pair in detail", isOpen: board.Ranked.Count <= Report.Few);
            page.Table(DetailTables.HeadToHead(board), "The chance that a run of the row's agent pays less than a run "
                + "of the column's. A star marks a pair whose order in the mean is established.");
            page.Table(DetailTables.Differences(board), "Runs in one environment are paired. The p-value is from a t "
                + "test, corrected for all pairs; the interval is not corrected. A difference is established if it "
                + "also survives the costly runs that the sample could have missed.");
            page.Markup("</details>");
        }

        page.Table(BoardTables.Behaviour(board));
        if (DetailTables.Pairs(board, charts.CurvesOf) is { Rows.Count: > 0 } pairs)
        {
            page.BeginFold("The costliest states and actions", isOpen: board.Ranked.Count <= Report.Few);
            page.Table(pairs);
            page.Markup("</details>");
        }

        AddHeatMaps(board);
        new PolicySection(page, charts, figures).Add(board, kind => FigureName(kind, board));
        foreach (var chart in charts.Diagnostics(board))
        {
            page.Chart(figures.Save(FigureName($"diagnostic {chart.YLabel}", board), chart));
        }

        page.Table(
            DetailTables.Guarantees(board, charts.CurvesOf),
            "The premise is that rho is below its limit, that the agent applies its estimate's gain, and that the "
                + "plant "
                + "meets the paper's Assumptions 1 and 2, which arena solve checks. A theorem is drawn where that "
                + "holds.");
        AddControlCharts(board);
    }

    private void AddControlCharts(Board board)
    {
        foreach (var row in figures.IsCrowded ? board.Ranked.Take(1) : board.Ranked)
        {
            if (ControlCharts.Of(board, row, charts.CurvesOf(row)).ToList() is [_, ..] drawn)
            {
                page.BeginFold($"States, inputs and bounds of {row.Label}", isOpen: row == board.Ranked[0]);
                page.Note("A dotted line is the optimal gain's, under the same disturbances. Of a larger plant, the "
                    + "six largest states and inputs are drawn.");
                drawn.ForEach(figure =>
                    page.Chart(figures.Save(FigureName($"{figure.Name} {row.Label}", board), figure.Chart)));
                page.Markup("</details>");
            }
        }
    }

    private void AddHeatMaps(Board board)
    {
        page.Markup("<div class=\"maps\">");
        var mapped = board.Ranked.Where(row => row.Pairing.Environment.Facts is { Map: [_, ..], Pairs: [_, ..] });
        foreach (var row in figures.IsCrowded ? mapped.Take(Report.Few) : mapped)
        {
            var (facts, runs) = (row.Pairing.Environment.Facts, row.Pairing.Finished);
            var map = HeatMap.Draw(row.Label, facts, charts.CurvesOf(row).Pairs, runs);
            figures.Add(FigureName($"map {row.Label}", board), map);
            page.Markup(Svg.Of(map));
        }

        page.Markup("</div>");
    }

    private string FigureName(string kind, Board board) => summary.Boards.Count > 1 ? $"{kind} {board.Name}" : kind;
}
