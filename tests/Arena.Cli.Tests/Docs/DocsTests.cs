using System.Text.RegularExpressions;

namespace Arena.Cli.Tests;

/// <summary>
/// Follows each page from top to bottom in an empty folder. A block after a file comment is saved under that name, C#
/// is compiled, and each line of an sh block is run. A block after an output comment must be in what the last sh block
/// printed. On a page with no such block, tournaments are cut short. Other Python and YAML are <see cref="Fragments"/>.
/// </summary>
public sealed partial class DocsTests
{
    private static readonly string[] Libraries =
    [
        Compiler.Contracts,
        typeof(Models.Solver).Assembly.Location,
        typeof(Toolkit.QTable).Assembly.Location,
        typeof(Engine.ScoredRun).Assembly.Location,
        typeof(Tournaments.Tournament).Assembly.Location,
        typeof(Reporting.TournamentResults).Assembly.Location,
    ];

    private static IEnumerable<string> Pages =>
    [
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/')),
        "README.md",
        "CHANGELOG.md",
        "CONTRIBUTING.md",
    ];

    /// <summary>The text that a page saves under a name.</summary>
    public static string FileOf(string page, string name) => Blocks().Matches(File.ReadAllText(Repository.PathOf(page)))
        .First(block => block.Groups["file"].Value == name).Groups["text"].Value;

    [TestCaseSource(nameof(Pages))]
    [Slow]
    public void The_examples_of_a_page_work(string page)
    {
        using var scratch = new Scratch();
        var blocks = Blocks().Matches(File.ReadAllText(Repository.PathOf(page))).Select(match => match.Groups).ToList();
        var playsInFull = blocks.Exists(block => block["output"].Success);
        var fragments = new Fragments(scratch, page);
        var printed = "";
        foreach (var block in blocks)
        {
            var (language, text) = (block["language"].Value, block["text"].Value);
            if (block["file"].Success)
            {
                scratch.Write(block["file"].Value, text);
            }

            if (block["output"].Success)
            {
                Assert.That(printed.ReplaceLineEndings("\n"), Does.Contain(text));
            }

            if (language is "python" or "yaml" && !block["file"].Success)
            {
                fragments.Play(language, text);
            }

            printed = language == "sh" ? "" : printed;
            if (language == "csharp")
            {
                scratch.Compile("samples/Sample.dll", text, Libraries);
            }

            foreach (var line in language == "sh" ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [])
            {
                printed += Run(line.Split(' '), scratch, playsInFull).Expect(0).Output;
            }
        }
    }

    [TestCaseSource(nameof(Pages))]
    public void The_links_of_a_page_lead_somewhere(string page)
    {
        var path = Repository.PathOf(page);
        bool Leads(Match link)
        {
            var target = link.Groups["path"].Length == 0
                ? path
                : Path.Combine(Path.GetDirectoryName(path)!, link.Groups["path"].Value);
            return Path.Exists(target)
                && (!link.Groups["anchor"].Success || Anchors(target).Contains(link.Groups["anchor"].Value));
        }

        var links = Links().Matches(File.ReadAllText(path));
        Assert.That(links.Where(link => !Leads(link)).Select(link => link.Value), Is.Empty);
    }

    [Test]
    public void The_site_and_the_overview_list_every_page([Values("guide", "reference", "methods")] string part)
    {
        var pages = Directory.GetFiles(Repository.PathOf("docs", part), "*.md").Select(Path.GetFileName).ToList();
        var listed = File.ReadLines(Repository.PathOf("docs", part, "toc.yml")).Select(line => line.Split(' ')[^1]);
        var overview = File.ReadAllText(Repository.PathOf("docs", "index.md"));
        Assert.That(listed, Is.EquivalentTo(pages));
        Assert.That(pages.Where(page => !overview.Contains($"{part}/{page}", StringComparison.Ordinal)), Is.Empty);
    }

    [TestCase("guide", 10_000)]
    [TestCase("methods", 16_000)]
    public void A_part_of_the_manual_keeps_to_its_words(string part, int most) => Assert.That(
        Directory.GetFiles(Repository.PathOf("docs", part))
            .Sum(page => File.ReadAllText(page).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Length),
        Is.InRange(1000, most));

    private static IEnumerable<string> Anchors(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        let heading = line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
        select string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));

    private static Command Run(string[] words, Scratch scratch, bool playsInFull)
    {
        if (Array.Exists(words, word => word.EndsWith(".py", StringComparison.Ordinal)))
        {
            Needs.Python();
        }

        if (words is ["arena", "submit", ..])
        {
            Needs.Slurm();
        }

        string[] Unless(string flag, string value) => playsInFull || words.Contains(flag) ? [] : [flag, value];
        string[] shorter = [.. Unless("--runs", "2"), .. Unless("--episodes", "5")];
        return words switch
        {
            ["arena", "run", var tournament, .. var rest] when !playsInFull =>
                scratch.Arena(["run", tournament, "--in-process", .. shorter, .. rest]),
            ["arena", "tune", var tournament, .. var rest] =>
                scratch.Arena(["tune", tournament, .. Unless("--budget", "4"), .. shorter, .. rest]),
            ["arena", "submit", var tournament, .. var rest] =>
                scratch.Arena(["submit", tournament, .. shorter, .. rest]),
            ["arena", .. var rest] => scratch.Arena(rest),
            ["dotnet", "run", "--project", var project, .. var rest] =>
                Command.Run(
                    "dotnet", ["run", "--no-build", "--project", Repository.PathOf(project), .. rest], scratch.Root),

            ["python3", var script] => scratch.RunPython(File.ReadAllText(scratch.PathOf(script))),
            ["dotnet", "test"] => RunOneTestFromTheRoot(),
            _ => Command.Run(words[0], words[1..], scratch.Root),
        };
    }

    /// <summary>
    /// The whole command is the one that is running now, so this one is held to a single test. That is of another
    /// project, as this one would publish the command again while the other tests use it.
    /// </summary>
    private static Command RunOneTestFromTheRoot()
    {
        var filter = "Name=An_entry_that_is_replaced_has_no_slot";
        var run = Command.Run("dotnet", ["test", "--no-build", "--filter", filter], Repository.Root);
        Assert.That(run.Output, Does.Match("Failed: +0, Passed: +1, Skipped: +0"));
        return run;
    }

    [GeneratedRegex(
        @"(?:<!-- (?:file: (?<file>\S+)|(?<output>output)) -->\n)?```(?<language>\w+)\n(?<text>.*?)```",
        RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"\]\((?<path>[^)#:]*)(?:#(?<anchor>[^)]*))?\)")]
    private static partial Regex Links();
}
