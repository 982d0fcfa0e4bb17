namespace Arena.Tools.Slurm;

/// <summary>
/// The user's own options for sbatch, read as sbatch reads them: abbreviated, and with short ones joined.
/// </summary>
internal sealed class SbatchOptions
{
    /// <summary>The short options that take no value, so that another may follow in the same word.</summary>
    private const string Switches = "HOQsvW";

    /// <summary>The options that Arena must know of, each with the shortest form that sbatch accepts.</summary>
    private static readonly (string Name, string Shortest, char Letter)[] Known =
    [
        ("array", "ar", 'a'),
        ("clusters", "cluster", 'M'),
        ("dependency", "dep", 'd'),
        ("hold", "ho", 'H'),
        ("quiet", "qu", 'Q'),
        ("test-only", "te", '\0'),
        ("wait", "wait", 'W'),
        ("wrap", "wr", '\0'),
    ];

    private readonly List<string> words = [];

    /// <summary>Throws <see cref="InputException"/> for an option that would defeat the submission.</summary>
    public SbatchOptions(IEnumerable<string> given)
    {
        var waiting = new Queue<string>(given.SelectMany(Separated));
        while (waiting.TryDequeue(out var word))
        {
            switch (NameOf(word))
            {
                case null:
                    words.Add(word);
                    break;
                case "quiet":
                    // It would hide the job's id, and Arena shows nothing else that sbatch prints.
                    break;
                case "hold":
                    Holds = true;
                    break;
                case "dependency":
                    Dependency = ValueIn(word) ?? (waiting.TryDequeue(out var value) ? value : "");
                    break;
                case "test-only":
                    throw new InputException(
                        $"The sbatch option {word} cannot be used with arena submit, as it submits nothing. "
                        + "arena submit --dry-run prints the sbatch commands, to which you can add it.");
                default:
                    throw new InputException($"The sbatch option {word} cannot be used with arena submit.");
            }
        }
    }

    /// <summary>The options for the arrays and the merge alike.</summary>
    public IReadOnlyList<string> Words => words;

    /// <summary>Whether the arrays are held.</summary>
    public bool Holds { get; }

    /// <summary>What the arrays wait for, or null.</summary>
    public string? Dependency { get; }

    /// <summary>Splits -HQ into -H and -Q.</summary>
    private static IEnumerable<string> Separated(string word) =>
        word is ['-', var letter, not '-', ..] && Switches.Contains(letter)
            ? [word[..2], .. Separated($"-{word[2..]}")]
            : [word];

    private static string? NameOf(string word) => word switch
    {
        ['-', '-', ..] when word[2..].Split('=')[0] is var written => Array.Find(Known, option =>
            option.Name.StartsWith(written, StringComparison.Ordinal)
            && written.StartsWith(option.Shortest, StringComparison.Ordinal)).Name,
        ['-', var letter, ..] => Array.Find(Known, option => option.Letter == letter).Name,
        _ => null,
    };

    /// <summary>The value in --dependency=VALUE or -dVALUE; null if it is the next word.</summary>
    private static string? ValueIn(string word) => word switch
    {
        ['-', '-', ..] => word.Split('=', 2).ElementAtOrDefault(1),
        [_, _, _, ..] => word[2..],
        _ => null,
    };
}
