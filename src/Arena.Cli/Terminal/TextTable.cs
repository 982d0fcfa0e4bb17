using Spectre.Console;
using Table = Arena.Reporting.Tables.Table;

namespace Arena.Cli.Terminal;

/// <summary>Prints tables as plain text, never wrapped, so that they can be pasted or searched.</summary>
internal static class TextTable
{
    /// <summary>Wider than any row, whatever the terminal.</summary>
    private const int Unwrapped = 100_000;

    public static void Print(Table table) => Lines(table).ToList().ForEach(Console.WriteLine);

    /// <summary>The title and then the indented rows. A table whose headings are all empty has none.</summary>
    public static IEnumerable<string> Lines(Table table)
    {
        var grid = new Grid();
        foreach (var column in table.Columns)
        {
            grid.AddColumn(new GridColumn
            {
                Alignment = column.IsNumeric ? Justify.Right : Justify.Left,
                Padding = new(left: Table.Padding, top: 0, right: 0, bottom: 0),
                NoWrap = true,
            });
        }

        string[] headings = [.. table.Columns.Select(column => column.Heading)];
        var hasHeadings = Array.Exists(headings, heading => heading.Length > 0);
        foreach (var row in hasHeadings ? [headings, .. table.Rows] : table.Rows)
        {
            // Text, unlike a string, is not read as markup.
            grid.AddRow([.. row.Select(cell => new Text(cell))]);
        }

        yield return table.Title;
        foreach (var (index, line) in Render(grid).Split('\n', StringSplitOptions.RemoveEmptyEntries).Index())
        {
            var isOwn = table.OwnRows.Contains(hasHeadings ? index - 1 : index);
            yield return line.TrimEnd() + (isOwn ? "  <- own" : "");
        }
    }

    private static string Render(Grid grid)
    {
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Unwrapped;
        console.Write(grid);
        return text.ToString();
    }
}
