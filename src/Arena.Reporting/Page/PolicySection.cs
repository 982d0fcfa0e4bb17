using Arena.Reporting.Figures;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Page;

/// <summary>Writes the part of the page that shows what a board's agents ended up doing.</summary>
internal sealed class PolicySection(Html page, Charts charts, FigureFolder figures)
{
    /// <summary>A shape takes about 140 bytes, so a board's maps add about 140 kB. The rest are links.</summary>
    private const int MaxShapes = 1000;

    /// <summary>The optimal policy and one agent are shown however large their maps are.</summary>
    private const int MinMaps = 2;

    public void Add(Board board, Func<string, string> figureName)
    {
        var rows = board.Ranked.Where(row => charts.CurvesOf(row).Late is { Runs: > 0 }).ToList();
        var mapped = rows.FindAll(row => PolicyMap.Fits(row.Pairing.Environment.Facts));
        var wrong = DetailTables.WrongChoices(rows, charts.CurvesOf);
        if (mapped.Count == 0 && wrong.Rows.Count == 0)
        {
            return;
        }

        page.BeginFold("What each agent ended up doing", isOpen: mapped.Count > 0 || rows.Count <= Report.Few);
        page.Note("A run's usual action in a state is the one that it took most often there in the last tenth of its "
            + "episodes. In a block of a positive system, it is the input that carried the most flow.");
        foreach (var environment in mapped.GroupBy(row => row.Pairing.Environment.Entry.Name))
        {
            AddMaps([.. figures.IsCrowded ? environment.Take(Report.Few) : environment], figureName);
        }

        page.Table(wrong, "The gap is the regret of one such step, or of one unit of flow. Each agent's choices are "
            + "in order of gap times share. arena replay prints the steps of a run.");
        page.Markup("</details>");
    }

    private void AddMaps(List<Standing> rows, Func<string, string> figureName)
    {
        var facts = rows[0].Pairing.Environment.Facts;
        List<Drawing> maps =
        [
            PolicyMap.OfOptimalPolicy(facts, charts.CurvesOf(rows[0]).Late!),
            .. rows.Select(row => PolicyMap.OfAgent(row.Label, facts, charts.CurvesOf(row).Late!)),
        ];
        var stems = maps.ConvertAll(map => figures.Add(figureName($"policy {map.Title}"), map));
        var shown = Math.Max(MinMaps, MaxShapes / maps.Max(map => map.Shapes.Count));
        page.Markup("<div class=\"maps\">");
        foreach (var map in maps.Take(shown))
        {
            page.Markup(Svg.Of(map));
        }

        page.Markup("</div>");
        page.Note("An arrow is the usual action of the most runs. A cell is darker the more runs choose wrongly there, "
            + "and has no arrow if no run came there late. A diamond is an action that leads to no other cell. "
            + "A free action that never leads to the goal has no regret either, but is in no optimal policy.");
        foreach (var (map, stem) in maps.Zip(stems).Skip(shown))
        {
            page.Link($"{FigureFolder.Name}/{stem}.svg", $"Map of {map.Title}.");
        }
    }
}
