using System.Net;
using Arena.Reporting.Compatibility;
using Arena.Reporting.Figures;
using Arena.Reporting.Grids;
using Arena.Reporting.Page;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>Writes report.html and the figures: the verdict, then each environment, then how to reproduce it.</summary>
internal sealed class Report(Summary summary, Charts charts, FigureFolder figures)
{
    /// <summary>Details of more agents or environments than this start folded away.</summary>
    public const int Few = 4;

    /// <summary>Only this many sections get figures and details, which bounds the page and the folder.</summary>
    private const int MaxDetailed = 40;

    /// <summary>With more pairings than this, curves have fewer points, and only the leaders get maps.</summary>
    private const int MaxPairingsInFull = 60;

    /// <summary>The failures shown with their text. The export lists all.</summary>
    private const int MaxFailures = 100;

    /// <summary>The letters of a table's line that fit across a printed page.</summary>
    private const int PrintedWidth = 100;

    private readonly Html page = new(summary.Progress);

    /// <summary>Returns the path of report.html.</summary>
    public static string Write(IResults results, Summary summary, string folder, FigureStyle? style = null)
    {
        var path = Path.GetFullPath(Path.Combine(folder, "report.html"));
        try
        {
            var figures = new FigureFolder(folder)
            {
                IsCrowded = summary.Pairings.Count > MaxPairingsInFull,
                Style = style ?? new(),
                Footnote = summary.Progress.Notice,
            };
            File.WriteAllText(path, new Report(summary, new(results, summary), figures).Build());
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write the report in {Path.GetFullPath(folder)}: {error.Message}");
        }
    }

    /// <summary>Reports a folder's latest tournament. Tournament.Run finds this method by its name.</summary>
    public static void WriteLatest(string folder)
    {
        using var store = ResultStore.Open(folder);
        Write(store.Latest, Summary.Of(store.Latest), folder);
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
        new GridSection(page, figures).Add(summary);
        AddScalings();
        AddWhatToMend();
        foreach (var (index, section) in summary.Sections.Index())
        {
            page.Markup($"<section id=\"{Anchor(index)}\">");
            new FamilySection(page, summary, charts, figures).Add(section, isDetailed: index < MaxDetailed);
            page.Markup("</section>");
        }

        AddFailures();
        AddReproduction(summary.Manifest);
        page.ExplainColumns();
        return page.Document($"{summary.Manifest.Name}: Arena report");
    }

    private void AddVerdicts()
    {
        page.Element("h1", summary.Manifest.Name);
        page.Note(summary.Manifest.Description);
        page.Markup("<div class=\"verdict\">");
        if (summary.Progress.Notice is { } notice)
        {
            page.Element("p", $"{notice}.");
        }

        if (summary.Failed > 0)
        {
            page.Link("#failures", $"{Format.Count(summary.Failed, "run")} failed.");
        }

        foreach (var sentence in EarlierRelease.Warnings(summary))
        {
            page.Element("p", sentence);
        }

        var folded = summary.Across is not null;
        if (folded)
        {
            foreach (var sentence in SuiteVerdicts.Of(summary))
            {
                page.Element("p", sentence);
            }

            page.BeginFold("Each environment", isOpen: summary.Sections.Count <= Few);
        }

        foreach (var (index, section) in summary.Sections.Index())
        {
            page.Markup("<p>");
            page.Link($"#{Anchor(index)}", $"{section.Name}:");
            var unequal = section.Boards[0].IsUnequal ? $" {Verdicts.Unequal}" : "";
            page.Element("span", string.Join(' ', Verdicts.Of(section)) + unequal);
            page.Markup("</p>");
        }

        page.Markup(folded ? "</details></div>" : "</div>");
        foreach (var sentence in Verdicts.Adjustments(summary.Pairings))
        {
            page.Note(sentence);
        }

        if (Verdicts.Warnings(summary.Pairings).ToList() is [_, ..] warnings)
        {
            page.BeginFold("Warnings", isOpen: true);
            warnings.ForEach(warning => page.Element("p", warning));
            page.Markup("</details>");
        }
    }

    private void AddLeaderboards()
    {
        var tables = summary.Sections.Select(section => FamilyTables.Leaderboard(section, compact: false)).ToList();
        page.Element("h2", "Leaderboard");
        page.Link("#columns", "What the columns mean");
        page.Note("Less regret is better. A rank with ? is provisional: the runs do not establish it. An agent with "
            + "failed runs ranks below those with none, whatever it paid."
            + (summary.Manifest.Baseline is null ? "" : " A star marks an established difference from the baseline.")
            + (summary.Manifest.Environments.Any(environment => environment.Looks > 1)
                ? " Runs were added until the orders were settled. The test of an order allows for that; the intervals "
                    + "do not, and a lead tends to be overstated where the runs stop."
                : "")
            + (summary.Pairings.Any(pairing => pairing.IsOwn) ? " Your own learners are in bold." : ""));
        if (summary.Across is null)
        {
            tables.ForEach(table => page.Table(table));
        }
        else
        {
            tables.InsertRange(0, AddSuiteTables(summary.Across));
        }

        var verdicts = summary.Across is null ? summary.Sections.SelectMany(Verdicts.Of) : SuiteVerdicts.Of(summary);
        var paragraphs = verdicts.Concat(EarlierRelease.Warnings(summary)).Concat(Verdicts.Warnings(summary.Pairings))
            .Select(text => $"<p>{WebUtility.HtmlEncode(text)}</p>");
        var stems = tables.ConvertAll(table => figures.StemFor($"table {table.Title.Split(": ")[0]}"));
        tables = tables.ConvertAll(summary.Progress.Mark);
        var latex = tables.Zip(stems, (table, stem) => LatexTable.Of(table, $"tab:{stem["table".Length..].Trim('-')}"))
            .ToList();
        stems.Zip(latex).ToList().ForEach(file => figures.Add($"{file.First}.tex", file.Second));
        var headline = summary.Across is null ? tables : tables[..1];
        figures.Add("leaderboard.html", string.Join('\n', headline.Select(TableText.Html).Concat(paragraphs)));
        figures.Add("leaderboard.md", string.Join('\n', tables.Select(TableText.Markdown)));
        figures.Add("leaderboard.tex", string.Join('\n', latex));
    }

    /// <summary>Returns the tables that belong in the files of leaderboards.</summary>
    private List<Table> AddSuiteTables(SuiteRanking all)
    {
        var standings = SuiteTables.Standings(summary, compact: false).ToList();
        page.Table(standings[0], SuiteTables.Key);
        foreach (var table in standings.Skip(1))
        {
            page.BeginFold(table.Title, isOpen: false);
            page.Table(table);
            page.Markup("</details>");
        }

        var headline = summary.RankingOf(SuiteHalf.Scored) ?? all;
        page.BeginFold("Each pair across environments", isOpen: headline.Rows.Count <= Few);
        page.Table(SuiteTables.Comparisons(headline), "The geometric mean of one agent's regret over the other's, on "
            + "the families of the first table that both played. A lead is established if it also survives the "
            + "costly runs that the sample could have missed.");
        page.Markup("</details>");
        var byFamily = SuiteTables.ByFamily(summary).ToList();
        byFamily.ForEach(table => page.Table(table));
        page.Note("A darker cell is further from the best. The instances of a family are averaged geometrically.");
        page.Chart(figures.Save("profile", charts.Profile(all)));
        if (all.Rows.Any(row => !row.Complete))
        {
            page.Note("An environment that an agent did not play counts against it. Its name says how many it played.");
        }

        return [.. standings, .. byFamily.SelectMany(table => table.Split(PrintedWidth))];
    }

    private void AddScalings()
    {
        if (summary.Manifest.Against is [_, ..])
        {
            page.Element("h2", "How regret grows");
        }

        foreach (var scaling in summary.Scalings.Take(MaxDetailed))
        {
            page.Chart(figures.Save($"against {scaling.Fact.Name} {scaling.Subject}", charts.Against(scaling)));
            page.Table(ScalingTable.Of(scaling), "The exponent is fitted to the single runs. Its interval is for new "
                + "runs of problems like these, and does not say how well a power fits.");
        }

        ScalingTable.Unfitted(summary).ToList().ForEach(page.Note);
    }

    private void AddWhatToMend()
    {
        if (ChallengeProfile.Of(summary) is { } profile)
        {
            page.Element("h2", "What to mend");
            page.Table(profile.Table, "The geometric mean of an agent's ratio to the best, over the families with "
                + "that challenge, whose number is in brackets. 1 is the best on all of them, and darker is worse.");
            page.BeginFold("Each agent's weakest challenge", isOpen: true);
            foreach (var sentence in profile.Weakest)
            {
                page.Note(sentence);
            }

            page.Markup("</details>");
        }

        if (summary.Manifest.Environments.Any(environment => environment.Facts.Hardness is [_, ..]))
        {
            page.Element("h2", "The problems");
            page.Table(FamilyTables.Hardness(summary.Manifest), "For a family with several instances, the median.");
        }
    }

    private void AddFailures()
    {
        if (summary.Failed > 0)
        {
            page.Markup("<h2 id=\"failures\">Failures</h2>");
        }

        var failures = summary.Pairings
            .SelectMany(pairing => pairing.Failures, (pairing, failure) => (pairing, failure)).ToList();
        foreach (var (pairing, failure) in failures.Take(MaxFailures))
        {
            page.Element("h3", $"{pairing.Record.Agent} on {pairing.Record.Environment}: "
                + $"{Format.Count(failure.Runs, "run")}, first in run {Format.Count(failure.FirstRun)}");
            page.Element("pre", failure.Text);
        }

        if (failures.Count > MaxFailures)
        {
            page.Note($"{Format.Count(failures.Count - MaxFailures)} more are left out; arena export lists each.");
        }
    }

    private void AddReproduction(Manifest manifest)
    {
        page.Element("h2", "To reproduce");
        page.Element("pre", manifest.Command);
        page.Note(
            FormattableString.Invariant($"Seed {manifest.Seed}. Arena {manifest.ArenaVersion}, {manifest.Platform}."));
        foreach (var sentence in Verdicts.Checks(summary.Pairings))
        {
            page.Note(sentence);
        }

        page.Element("pre", manifest.Source);
        page.Table(DetailTables.Entries("Agents", manifest.Agents));
        var environments = summary.IsSuite
            ? [.. manifest.Environments.DistinctBy(record => record.Family)]
            : manifest.Environments;
        page.Table(
            DetailTables.Entries("Environments", environments.Select(record => record.Entry)),
            environments.Count < manifest.Environments.Count ? "Each family is shown by its first instance." : "");
        page.Table(DetailTables.Models(environments));
        page.Table(DetailTables.Skipped(manifest));
    }
}
