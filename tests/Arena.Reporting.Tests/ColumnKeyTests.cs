using System.Text.RegularExpressions;
using Arena.Reporting.Page;

namespace Arena.Reporting.Tests;

public sealed partial class ColumnKeyTests
{
    [Test]
    public void Every_heading_of_the_reports_tables_is_explained()
    {
        string[] folders = ["Tables", "Statements"];
        var headings = folders
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf("src", "Arena.Reporting", folder)))
            .SelectMany(file => Headings().Matches(File.ReadAllText(file)), (_, match) => match.Groups[1].Value)
            .Distinct().ToList();
        Assert.That(headings, Has.Count.InRange(60, 120));
        Assert.That(headings.Where(heading => !ColumnKey.For([heading]).Any()), Is.Empty);
    }

    [Test]
    public void Only_the_headings_in_use_are_listed() => Assert.That(
        ColumnKey.For(["Gave up", "vs 2", "a family"]).Select(entry => entry.Headings),
        Is.EqualTo(["Gave up", "vs ..."]));

    [GeneratedRegex(@"(?:Words|Numbers)\(\$?""([^""]+)""")]
    private static partial Regex Headings();
}
