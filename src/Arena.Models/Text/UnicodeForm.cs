namespace Arena.Models.Text;

/// <summary>
/// Unicode's normal form C (Standard Annex 15) for characters up to U+FFFF. The command runs with invariant
/// globalization, under which <see cref="string.Normalize()"/> changes nothing.
/// </summary>
internal static class UnicodeForm
{
    // A Hangul syllable is numbered by its lead, its vowel and its tail, of which tail 0 is none.
    private const int FirstSyllable = 0xAC00;
    private const int FirstLead = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTail = 0x11A7;
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Tails = 28;

    private static readonly Dictionary<char, char[]> Parts =
        Entries(UnicodeTables.Composed).Concat(Entries(UnicodeTables.Replaced))
            .ToDictionary(entry => entry[0], entry => entry[1..]);

    private static readonly Dictionary<(char, char), char> Composites =
        Entries(UnicodeTables.Composed).ToDictionary(entry => (entry[1], entry[2]), entry => entry[0]);

    private static readonly Dictionary<char, int> Classes = (
        from run in Entries(UnicodeTables.Classes)
        from mark in Enumerable.Range(run[0], run[1] - run[0] + 1)
        select ((char)mark, (int)run[2])).ToDictionary();

    public static string Compose(string text)
    {
        var apart = new List<char>(text.Length);
        foreach (var character in text)
        {
            Decompose(character, apart);
        }

        var composed = new List<char>(apart.Count);
        var starter = -1;
        foreach (var character in apart)
        {
            // A mark of the same class between them keeps a character from its starter.
            var reaches = starter >= 0 && (starter == composed.Count - 1 || ClassOf(composed[^1]) < ClassOf(character));
            if (reaches && Composite(composed[starter], character) is { } composite)
            {
                composed[starter] = composite;
                continue;
            }

            starter = ClassOf(character) == 0 ? composed.Count : starter;
            composed.Add(character);
        }

        return new([.. composed]);
    }

    /// <summary>Appends the parts of a character, and keeps each run of marks in the order of their classes.</summary>
    private static void Decompose(char character, List<char> apart)
    {
        if (Parts.TryGetValue(character, out var parts))
        {
            foreach (var part in parts)
            {
                Decompose(part, apart);
            }

            return;
        }

        var rank = ClassOf(character);
        var place = apart.Count;
        while (rank > 0 && place > 0 && ClassOf(apart[place - 1]) > rank)
        {
            place--;
        }

        apart.Insert(place, character);
    }

    private static char? Composite(char first, char second)
    {
        if (first - FirstLead is >= 0 and < Leads && second - FirstVowel is >= 0 and < Vowels)
        {
            return (char)(FirstSyllable + ((((first - FirstLead) * Vowels) + second - FirstVowel) * Tails));
        }

        var syllable = first - FirstSyllable;
        var lacksTail = syllable is >= 0 and < Leads * Vowels * Tails && syllable % Tails == 0;
        if (lacksTail && second - NoTail is > 0 and < Tails)
        {
            return (char)(first + second - NoTail);
        }

        return Composites.TryGetValue((first, second), out var composite) ? composite : null;
    }

    private static int ClassOf(char character) => Classes.GetValueOrDefault(character);

    private static IEnumerable<char[]> Entries(string table) =>
        table.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => Array.ConvertAll(entry.Split('+'), number => (char)Convert.ToUInt16(number, 16)));
}
