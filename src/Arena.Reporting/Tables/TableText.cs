using System.Net;

namespace Arena.Reporting.Tables;

/// <summary>Tables as Markdown and HTML, in which every name stays text.</summary>
internal static class TableText
{
    public static string Markdown(Table table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        string Row(string[] cells, int row) => Line(cells.Select(EscapeMarkdown)
            .Select(cell => table.OwnRows.Contains(row) && cell.Trim().Length > 0 ? $"**{cell.Trim()}**" : cell));
        return $"### {EscapeMarkdown(table.Title)}\n\n"
            + Line(table.Columns.Select(column => EscapeMarkdown(column.Heading)))
            + Line(table.Columns.Select(column => column.IsNumeric ? "--:" : ":--"))
            + string.Concat(table.Rows.Select(Row));
    }

    public static string Html(Table table)
    {
        string Cell(string tag, string text, int column, double shade)
        {
            var alignment = table.Columns[column].IsNumeric ? " class=\"n\"" : "";
            var colour = shade > 0 ? $" style=\"--shade:{Format.Fixed(shade)}\"" : "";
            return $"<{tag}{alignment}{colour}>{WebUtility.HtmlEncode(text)}</{tag}>";
        }

        string Line(string tag, IEnumerable<string> cells, double[]? shades, bool isOwn = false) =>
            (isOwn ? "<tr class=\"own\">" : "<tr>")
            + $"{string.Concat(cells.Select((cell, i) => Cell(tag, cell, i, shades?[i] ?? 0)))}</tr>\n";
        return $"<h3>{WebUtility.HtmlEncode(table.Title)}</h3>\n<div class=\"scroll\" tabindex=\"0\"><table><thead>"
            + Line("th", table.Columns.Select(column => column.Heading), null) + "</thead><tbody>"
            + string.Concat(table.Rows.Select((row, i) => Line("td", row, table.Shades?[i], table.OwnRows.Contains(i))))
            + "</tbody></table></div>\n";
    }

    private static string EscapeMarkdown(string text) =>
        string.Concat(text.Select(letter => @"\`*_[]<>|&~$#".Contains(letter) ? $"\\{letter}" : $"{letter}"));
}
