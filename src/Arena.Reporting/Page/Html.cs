using System.Net;
using System.Text;
using System.Text.Json;
using Arena.Reporting.Figures;
using Arena.Reporting.Tables;

namespace Arena.Reporting.Page;

/// <summary>A page that needs no other file. Only <see cref="Markup"/> takes its argument unescaped.</summary>
internal sealed class Html(Progress progress)
{
    private readonly StringBuilder body = new();
    private readonly HashSet<string> headings = [];

    public void Markup(string markup) => body.Append(markup).Append('\n');

    public void Element(string tag, string text) => Markup($"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>");

    public void Note(string text) => Markup($"<p class=\"note\">{WebUtility.HtmlEncode(text)}</p>");

    public void Link(string target, string text) => Markup($"<a href=\"{target}\">{WebUtility.HtmlEncode(text)}</a>");

    public void BeginFold(string label, bool isOpen) =>
        Markup($"<details{(isOpen ? " open" : "")}><summary>{WebUtility.HtmlEncode(label)}</summary>");

    /// <summary>Adds a table and the note that explains it, unless it has no rows.</summary>
    public void Table(Table table, string note = "")
    {
        if (table.Rows.Count == 0)
        {
            return;
        }

        headings.UnionWith(table.Columns.Select(column => column.Heading));
        Markup(TableText.Html(progress.Mark(table)));
        if (note.Length > 0)
        {
            Note(note);
        }
    }

    /// <summary>Explains the columns of all the tables so far.</summary>
    public void ExplainColumns()
    {
        Markup("<h2 id=\"columns\">What the columns mean</h2><dl>");
        foreach (var (names, meaning) in ColumnKey.For(headings))
        {
            Element("dt", names);
            Element("dd", meaning);
        }

        Markup("</dl>");
    }

    /// <summary>Adds a chart for the script to draw. Each view has the name of its figure files.</summary>
    public void Chart(params (Chart Chart, string Stem)[] views)
    {
        using var buffer = new MemoryStream();

        // The writer escapes < and &, so no name can end the script element.
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.List("views", views, view => WriteView(json, view.Chart, view.Stem));
            json.WriteEndObject();
        }

        var data = Encoding.UTF8.GetString(buffer.ToArray());
        Markup($"<figure class=\"chart\"><script type=\"application/json\">{data}</script></figure>");
    }

    public string Document(string title) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{WebUtility.HtmlEncode(title)}</title>
        <style>{Resource("report.css")}</style>
        </head>
        <body><main>
        {body}</main>
        <script>{Resource("report.js")}</script>
        </body>
        </html>

        """;

    private static void WriteView(Utf8JsonWriter json, Chart chart, string stem)
    {
        void Numbers(string name, IEnumerable<double> values, string format)
        {
            var texts = values.Select(value => double.IsFinite(value) ? Format.Text(value, format) : "null");
            json.WritePropertyName(name);
            json.WriteRawValue($"[{string.Join(',', texts)}]", skipInputValidation: true);
        }

        json.WriteString("title", chart.Title);
        json.WriteString("file", $"{FigureFolder.Name}/{stem}");
        json.WriteString("xLabel", chart.XLabel);
        json.WriteString("yLabel", chart.YLabel);
        json.WriteBoolean("logX", chart.LogX);
        json.WriteBoolean("logY", chart.LogY);
        json.Number("logFloor", chart.LogFloor);
        Numbers("x", chart.Series[0].X, "G10");
        json.List("series", chart.Series, series =>
        {
            json.WriteString("name", series.Name);
            json.WriteString("colour", series.Style.Colour);
            json.WriteString("dash", series.Style.Dash);
            json.WriteBoolean("isOwn", series.IsOwn);
            Numbers("mean", series.Y.Select(point => point.Mean), "G6");
            Numbers("low", series.Y.Select(point => point.Low), "G4");
            Numbers("high", series.Y.Select(point => point.High), "G4");
        });
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
