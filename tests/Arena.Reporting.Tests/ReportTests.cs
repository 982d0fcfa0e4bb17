using System.Text.Json;
using System.Xml.Linq;

namespace Arena.Reporting.Tests;

internal sealed class ReportTests
{
    [TestCase(new[] { 3.0 }, "has a mean regret of 3.00")]
    [TestCase(new[] { 0.0, 0.0 }, "has a mean regret of 0.")]
    [TestCase(new[] { double.NaN, double.NaN }, "action 7 is &lt;illegal&gt;")]
    [TestCase(new double[0], "No run finished")]
    public void Degenerate_results_give_a_sensible_report(double[] regrets, string expected)
    {
        var files = Files(new(("e", "a", regrets)));
        Assert.That(files["report.html"], Does.Contain(expected));
        Assert.That(files.Values, Has.None.Contains("NaN").And.None.Contains("Infinity"));
    }

    [Test]
    public void Json_counts_planned_runs_and_has_null_where_nothing_finished()
    {
        using var stream = new MemoryStream();
        SummaryJson.Write(Summary.Of(new FakeResults(("e", "a", [1, 2, 6]), ("e", "b", [double.NaN]))), stream);
        var pairings = JsonSerializer.Deserialize<JsonElement>(stream.ToArray())
            .GetProperty("pairings").EnumerateArray();
        Assert.That(
            pairings.Select(row => $"{row.GetProperty("runs")} {row.GetProperty("failed")} {row.GetProperty("steps")} "
                + row.GetProperty("regret").GetProperty("mean").GetRawText()),
            Is.EqualTo(["3 0 300 3", "3 1 0 null"]));
    }

    [Test]
    public void Names_stay_text()
    {
        var files = Files(FakeResults.Awkward());
        var labels = XDocument.Parse(files["regret-1-1.svg"]).Descendants().Select(element => element.Value)
            .Select(label => label.Replace(" (own)", ""));
        Assert.That(labels, Is.SupersetOf(FakeResults.AwkwardNames));
        Assert.That(files["report.html"], Does.Not.Contain("<b>"));
        Assert.That(files["leaderboard.tex"],
            Does.Contain(@"a\_b \& 50\%").And.Contain(@"\textless{}b\textgreater{}x"));
        Assert.That(files["leaderboard.md"], Does.Contain(@"\<b\>x\</b\>"));
    }

    [Test]
    public void A_PDF_reader_finds_the_names()
    {
        using var scratch = new Scratch();
        Write(FakeResults.Awkward(), scratch);
        var read = Command.Run(
            Needs.Program("pdftotext"), [scratch.PathOf("figures", "regret-1-1.pdf"), "-"]).Expect(0);
        Assert.That(read.Error, Is.Empty);
        Assert.That(read.Output, Does.Contain("a_b & 50%").And.Contain("λ, \"é\""));
    }

    [TestCase("de-DE")]
    [TestCase("sv-SE")]
    [TestCase("tr-TR")]
    [TestCase("ar-SA")]
    public void Every_file_is_the_same_in_every_locale(string culture)
    {
        var (expected, before) = (Files(FakeResults.Awkward()), Thread.CurrentThread.CurrentCulture);
        try
        {
            Thread.CurrentThread.CurrentCulture = new(culture);
            Assert.That(Files(FakeResults.Awkward()), Is.EqualTo(expected));
        }
        finally
        {
            Thread.CurrentThread.CurrentCulture = before;
        }
    }

    [Test]
    public void Similar_names_get_their_own_files_and_only_stale_figures_are_removed()
    {
        using var scratch = new Scratch();
        string[] Regrets() =>
            [.. Directory.GetFiles(scratch.PathOf("figures"), "regret*.svg").Select(path => Path.GetFileName(path))];
        scratch.Write("figures/regret-mine.svg", "");
        Write(new(("a/b", "x", [1]), ("A B", "x", [2])), scratch);
        Assert.That(Regrets(), Is.EquivalentTo(["regret-a-b.svg", "regret-a-b_2.svg", "regret-mine.svg"]));
        Write(new(("e", "x", [1])), scratch);
        Assert.That(Regrets(), Is.EquivalentTo(["regret.svg", "regret-mine.svg"]));
    }

    [Test]
    public void The_report_does_not_grow_with_the_runs()
    {
        static int Size(int runs) =>
            Files(new(("e", "a", FakeResults.Skewed(runs, 1)), ("e", "b", FakeResults.Skewed(runs, 2))))
                .Sum(file => file.Value.Length);
        Assert.That(Size(50_000), Is.LessThan(1.1 * Size(50)));
    }

    private static void Write(FakeResults results, Scratch scratch) =>
        Report.Write(results, Summary.Of(results), scratch.Root);

    /// <summary>A PDF is compressed: read as text, it would lose bytes and could hold any word by chance.</summary>
    private static string Content(string path) =>
        Path.GetExtension(path) == ".pdf" ? Convert.ToHexString(File.ReadAllBytes(path)) : File.ReadAllText(path);

    private static Dictionary<string, string> Files(FakeResults results)
    {
        using var scratch = new Scratch();
        Write(results, scratch);
        return Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetFileName(path), Content);
    }
}
