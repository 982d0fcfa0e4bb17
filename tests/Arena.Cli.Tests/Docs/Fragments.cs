namespace Arena.Cli.Tests;

/// <summary>
/// Plays the blocks of Python and YAML that a page does not save as files. What they take as given lies in tests/docs,
/// in a folder of the page's name. There, given.py comes before each block of Python.
/// </summary>
internal sealed class Fragments(Scratch scratch, string page)
{
    private readonly string given = Repository.PathOf("tests", "docs", Path.GetFileNameWithoutExtension(page));

    public void Play(string language, string text)
    {
        if (language == "python" || text.Contains(".py", StringComparison.Ordinal))
        {
            Needs.Python(text.Contains("results.", StringComparison.Ordinal) ? ["pandas", "cloudpickle"] : []);
        }

        if (text.Contains("use: gymnasium", StringComparison.Ordinal))
        {
            Needs.Gymnasium();
        }

        CopyWhatIsGiven();
        if (language == "yaml")
        {
            PlayTournament(text.StartsWith('-') ? $"agents:\n{text}" : text);
        }
        else if (text.Contains("arena.make(", StringComparison.Ordinal))
        {
            scratch.Write("fragment.py", text);
            var view = text.Contains("play_continuing", StringComparison.Ordinal) ? ", view: continuing" : "";
            PlayTournament($"agents: [{{use: fragment.py{view}}}]\n");
        }
        else
        {
            var before = File.Exists(scratch.PathOf("given.py")) ? File.ReadAllText(scratch.PathOf("given.py")) : "";
            scratch.RunPython(before + text).Expect(0);
        }
    }

    private void PlayTournament(string part)
    {
        string[] usual = ["runs: 1", "episodes: 2", "environments: [chain]", "agents: [random]"];
        var missing = usual.Where(line => !$"\n{part}".Contains($"\n{line.Split(' ')[0]}", StringComparison.Ordinal));
        var played = scratch.Play($"{string.Join('\n', missing)}\n{part}").Expect(0);
        Assert.That(played.Json.Number("playedRuns"), Is.Positive.And.EqualTo(played.Json.Number("plannedRuns")));
    }

    private void CopyWhatIsGiven()
    {
        scratch.Write("mine.py", DocsTests.FileOf("docs/guide/tutorial.md", "mine.py"));
        scratch.Write("commute.csv", File.ReadAllText(Repository.Case("commute.csv")));
        foreach (var file in Directory.Exists(given) ? Directory.GetFiles(given, "*", SearchOption.AllDirectories) : [])
        {
            scratch.Write(Path.GetRelativePath(given, file), File.ReadAllText(file));
        }
    }
}
