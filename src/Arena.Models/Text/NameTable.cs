using System.Text;

namespace Arena.Models.Text;

/// <summary>Numbers names in the order of their first use, and keeps one canonical copy of each.</summary>
internal sealed class NameTable
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];

    public IReadOnlyList<string> All => names;

    public string this[int number] => names[number];

    public int Add(ReadOnlySpan<char> written)
    {
        var name = Ascii.IsValid(written) ? written : Names.Canonical(written.ToString());
        if (!numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var number))
        {
            number = names.Count;
            names.Add(name.ToString());
            numbers.Add(names[number], number);
        }

        return number;
    }

    /// <summary>The number of a canonical name, or -1.</summary>
    public int Find(string name) => numbers.GetValueOrDefault(name, -1);
}
