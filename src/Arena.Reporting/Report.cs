using Arena.Reporting.Tables;
using Arena.Tournaments.Results;

namespace Arena.Reporting;

internal static class Report
{
    public static string Write(IResults results, Summary summary, string folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, "report.html");
        var tables = summary.Boards.Select(board => TableText.Html(BoardTables.Leaderboard(board, compact: false)));
        var title = System.Net.WebUtility.HtmlEncode(results.Manifest.Name);
        File.WriteAllText(path, $"<!doctype html><meta charset=\"utf-8\"><title>{title}</title>{string.Concat(tables)}");
        return path;
    }
}
