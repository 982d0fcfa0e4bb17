using System.Globalization;
using System.Xml.Linq;
using Arena.Reporting.Figures;

namespace Arena.Reporting.Tests;

internal sealed class PaperFigureTests
{
    private const string LongName = "optimistic-posterior-sampling (λ=0.95, prior=Dirichlet, bonus=Bernstein, WWWWWW)";

    [Test]
    public void A_PDF_embeds_its_font_and_spells_only_the_letters_that_it_lacks()
    {
        using var scratch = new Scratch();
        var pdf = Save(ChartLayout.Draw(ChartOf(["λΩ-éßł", "Жадный", "中😀"])), scratch);
        var fonts = Command.Run(Needs.Program("pdffonts"), [pdf]).Expect(0);
        Assert.That(fonts.Error, Is.Empty);
        Assert.That(
            fonts.Output.Trim().Split('\n').Skip(2), Has.Exactly(1).Items.And.All.Match(@"\+Roboto.* yes +yes +yes "));
        Assert.That(
            Command.Run(Needs.Program("pdftotext"), [pdf, "-"]).Expect(0).Output,
            Does.Contain("λΩ-éßł").And.Contain("Жадный").And.Contain("<U+4E2D><U+1F600>"));
        Assert.That(new FileInfo(pdf).Length, Is.LessThan(40_000));
    }

    [TestCase(2, "a")]
    [TestCase(16, "agent")]
    [TestCase(2, LongName)]
    [TestCase(16, LongName)]
    public void Every_word_of_a_chart_is_inside_the_column_and_clear_of_the_others(int agents, string name)
    {
        var chart = ChartOf([.. Enumerable.Range(0, agents).Select(i => $"{name}#{i}")]) with
        {
            Title = name,
            YLabel = $"{name} {name}",
        };
        var words = CheckedWords(ChartLayout.Draw(chart));
        Assert.That(string.Concat(words), Does.Contain(chart.Series[^1].Name.Replace(" ", "")));
        Assert.That(words.Count(word => word.Contains('#')), Is.EqualTo(agents));
    }

    [Test]
    public void A_large_map_keeps_its_title_its_start_and_its_goal()
    {
        var facts = FakeResults.Awkward().Manifest.Environments[0].Facts with
        {
            Map = [.. Enumerable.Repeat(new string('.', 100), 20), $"S{new string('C', 98)}G"],
        };
        var letters = string.Concat(CheckedWords(HeatMap.Draw(LongName, facts, [1, 2], 1)));
        Assert.That(letters, Does.Contain(LongName.Replace(" ", "")).And.Contain("SGCCC"));
    }

    [Test]
    public void Sixteen_agents_differ_without_their_colours()
    {
        static string Look(Style style)
        {
            var marker = (Fill)Marker.At(0, 0, style)[0];
            return $"{style.Dash} {marker.Colour == style.Colour} {string.Concat(marker.Points)}";
        }

        Assert.That(Enumerable.Range(0, 16).Select(Style.Of).Select(Look), Is.Unique);
        Assert.That(Marker.At(0, 0, Style.Reference), Is.Empty);
    }

    private static Chart ChartOf(string[] names)
    {
        double[] episodes = [.. Enumerable.Range(0, 50).Select(step => step * 140_000.0)];
        var lines = names.Select((name, i) => new Series(
            name, Style.Of(i), episodes, [.. episodes.Select(x => new Estimate(x / (i + 1), x / (i + 2), x))]));
        return new("Regret", "Episode", "Cumulative regret", [.. lines]);
    }

    private static string Save(Drawing drawing, Scratch scratch) =>
        scratch.PathOf(FigureFolder.Name, new FigureFolder(scratch.Root).Add("figure", drawing) + ".pdf");

    /// <summary>Checks the size and the place of all text, and returns the words in the order of drawing.</summary>
    private static string[] CheckedWords(Drawing drawing)
    {
        static double Number(XElement element, string name) =>
            double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);
        static bool Overlap(XElement one, XElement other, string axis) =>
            Number(one, $"{axis}Min") < Number(other, $"{axis}Max")
            && Number(other, $"{axis}Min") < Number(one, $"{axis}Max");

        using var scratch = new Scratch();
        var pdf = Save(drawing, scratch);
        var svg = XDocument.Load(Path.ChangeExtension(pdf, "svg")).Root!;
        Assert.That(svg.Attribute("width")!.Value, Is.EqualTo("240pt"));
        Assert.That(svg.Elements(svg.Name.Namespace + "text").Min(text => Number(text, "font-size")), Is.AtLeast(7));

        var boxes = Command.Run(Needs.Program("pdftotext"), ["-raw", "-bbox", pdf, "-"]).Expect(0).Output;
        var read = XDocument.Parse(boxes);
        var page = read.Descendants().Single(element => element.Name.LocalName == "page");
        var words = page.Elements().ToArray();
        Assert.That(Number(page, "width"), Is.EqualTo(240));
        foreach (var word in words)
        {
            Assert.That(new[] { Number(word, "xMin"), Number(word, "xMax") }, Has.All.InRange(0, 240), word.Value);
            Assert.That(
                new[] { Number(word, "yMin"), Number(word, "yMax") }, Has.All.InRange(0, Number(page, "height")));
            Assert.That(
                words.Where(other => Overlap(word, other, "x") && Overlap(word, other, "y")), Is.EqualTo([word]));
        }

        return [.. words.Select(word => word.Value)];
    }
}
