using System.Globalization;
using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A line of a file, which names itself in the faults of its values.</summary>
internal readonly record struct SourceLine(string Path, int Number, string Text)
{
    /// <summary>The lines that are not blank.</summary>
    public static IEnumerable<SourceLine> Split(string text, string path)
    {
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return new(path, number, line);
            }
        }
    }

    public static IEnumerable<SourceLine> Read(string path, IWarnings warnings) =>
        Split(TextFile.Read(path, warnings), path);

    public string[] Words() => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public bool StartsWith(string prefix) =>
        Text.AsSpan().TrimStart().StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    public InputException Fault(string cause) => new($"{Path}, line {Number}: {cause}");

    public int Index(string word, string name, int most) =>
        int.TryParse(word.AsSpan().Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        && value <= most
            ? value
            : throw Fault($"{name} is \"{word.Trim()}\", but must be a whole number from 0 to {most}.");

    public double Nonnegative(string word, string name) =>
        Numbers.TryParse(word, out var value, out var problem) && value >= 0
            ? value
            : throw Fault($"{name} is \"{word.Trim()}\", but must be a number of at least 0"
                + (problem.Length > 0 ? $"; {problem}." : "."));

    public double Probability(string word, string name) =>
        Nonnegative(word, name) is <= 1 + 1e-9 and var value
            ? Math.Min(value, 1)
            : throw Fault($"{name} is \"{word.Trim()}\", but must be at most 1.");
}
