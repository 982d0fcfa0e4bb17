using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>A racetrack in ZMDP's format: options, a line of dashes, then a map of @, s, f and spaces.</summary>
/// <param name="Rows">The map, in the symbols of <see cref="GridMap"/>.</param>
internal sealed record Track(IReadOnlyList<string> Rows)
{
    // The last two give ZMDP's search its first bound, and are no part of the problem.
    private static readonly string[] Options =
        ["discount", "errorProbability", "useErrorIsWind", "useMaxCost", "maxCost"];

    public double Discount { get; init; } = 1;

    public double ErrorProbability { get; init; } = 0.1;

    /// <summary>An error adds one of the eight nonzero accelerations, instead of cancelling the chosen one.</summary>
    public bool Wind { get; init; }

    public static Track Parse(string text, string path)
    {
        var lines = SourceLine.Split(text, path).Where(line => !line.Text.StartsWith('#')).ToList();
        var divider = lines.FindIndex(line => line.StartsWith("-"));
        var track = new Track(Map(lines[(divider + 1)..], path));
        var seen = new HashSet<string>();
        foreach (var line in lines.Take(divider))
        {
            if (line.Words() is not [var written, var value])
            {
                throw line.Fault("an option is a name and a value, such as \"errorProbability 0.1\".");
            }

            var key = Array.Find(Options, option => option.Equals(written, StringComparison.OrdinalIgnoreCase))
                ?? throw line.Fault($"there is no option \"{written}\".{Spelling.Hint(written, Options)}");
            track = key switch
            {
                _ when !seen.Add(key) => throw line.Fault($"{key} is given twice."),
                "discount" => track with { Discount = line.Probability(value, key) },
                "errorProbability" => track with { ErrorProbability = line.Probability(value, key) },
                "useErrorIsWind" => track with { Wind = line.Index(value, key, 1) == 1 },
                _ => track,
            };
        }

        return track;
    }

    private static string[] Map(List<SourceLine> lines, string path)
    {
        var width = lines.Select(line => line.Text.TrimEnd().Length).DefaultIfEmpty().Max();
        string[] rows =
        [
            .. lines.Select(line => line.Text.Length < width
                ? throw line.Fault($"the row has {line.Text.Length} cells, but the longest has {width}.")
                : string.Concat(line.Text[..width].Select((cell, column) => cell switch
                {
                    '@' => '#',
                    's' or 'S' => 'S',
                    'f' or 'F' => 'G',
                    ' ' or '.' => '.',
                    _ => throw line.Fault($"column {column + 1} is \"{cell}\", but a cell is @, s, f or a space."),
                }))),
        ];
        return !rows.Any(row => row.Contains('S')) ? throw new InputException($"{path}: the map has no start, s.")
            : !rows.Any(row => row.Contains('G')) ? throw new InputException($"{path}: the map has no finish, f.")
            : rows;
    }
}
