using System.Text.RegularExpressions;

namespace Arena.Cli.Tests;

/// <summary>
/// Follows each page from top to bottom in an empty folder. A block after a file comment is saved under that name, C#
/// is compiled, and each line of an sh block is run. A block after an output comment must be in what the last sh block
/// printed. On a page with no such block, tournaments are cut short.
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

    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.PathOf("docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md");

    [TestCaseSource(nameof(Pages))]
    public void The_examples_of_a_page_work(string page)
    {
        using var scratch = new Scratch();
        var blocks = Blocks().Matches(File.ReadAllText(Repository.PathOf(page))).Select(match => match.Groups).ToList();
        var playsInFull = blocks.Exists(block => block["output"].Success);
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
        var targets = Links().Matches(File.ReadAllText(path))
            .Select(link => Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value));
        Assert.That(targets.Where(target => !Path.Exists(target)), Is.Empty);
    }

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
        return words switch
        {
            ["arena", "run" or "tune" or "submit", var tournament, .. var rest] => scratch.Arena(
                [words[1], tournament, .. Unless("--runs", "2"), .. Unless("--episodes", "5"), .. rest]),
            ["arena", .. var rest] => scratch.Arena(rest),
            ["dotnet", "run", "--project", var project, .. var rest] =>
                Command.Run(
                    "dotnet", ["run", "--no-build", "--project", Repository.PathOf(project), .. rest], scratch.Root),

            // This is the command that is running now.
            ["dotnet", "test"] => new(0, "", ""),
            _ => Command.Run(words[0], words[1..], scratch.Root),
        };
    }

    [GeneratedRegex(
        @"(?:<!-- (?:file: (?<file>\S+)|(?<output>output)) -->\n)?```(?<language>\w+)\n(?<text>.*?)```",
        RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"\]\(([^)#:]+)(?:#[^)]*)?\)")]
    private static partial Regex Links();
}
