using System.Security.Cryptography;
using System.Text;

namespace Arena.Results;

/// <summary>
/// What a run turned out to depend on beyond its pairing's key, such as the linear solver that its agent called. Each
/// input has a name and a hash of its content. A stored run serves a tournament only while its inputs are unchanged.
/// </summary>
/// <param name="Text">A line for each input, in order of their names: the hash, a space and the escaped name.</param>
internal sealed record InputSet(string Text)
{
    /// <summary>An input that is no file, and never changes: that the run had a process of its own.</summary>
    public const string OwnProcessName = "a process of its own";

    public static InputSet Empty { get; } = new("");

    /// <summary>The set that marks a pairing as needing a process for each run, before it has such a run.</summary>
    public static InputSet OwnProcess { get; } = Empty.InOwnProcess();

    public bool HadOwnProcess => Inputs.Any(input => input.Name == OwnProcessName);

    public IEnumerable<(string Name, string Hash)> Inputs =>
        from line in Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        let parts = line.Split(' ')
        select (Uri.UnescapeDataString(parts[1]), parts[0]);

    public static InputSet Of(IReadOnlyDictionary<string, string> hashes)
    {
        var lines = hashes.OrderBy(input => input.Key, StringComparer.Ordinal)
            .Select(input => $"{input.Value} {Uri.EscapeDataString(input.Key)}");
        return hashes.Count == 0 ? Empty : new(string.Join('\n', lines));
    }

    /// <summary>Once a pairing has needed a process for each run, no run that shared one serves it.</summary>
    public static List<InputSet> Serving(IReadOnlyCollection<InputSet> sets) =>
        [.. sets.Any(set => set.HadOwnProcess) ? sets.Where(set => set.HadOwnProcess) : sets];

    public InputSet InOwnProcess() => Of(Inputs.Append((OwnProcessName, "yes")).ToDictionary());

    /// <summary>The name of an input of which one of the other sets holds another version, or null.</summary>
    public string? ConflictWith(IEnumerable<InputSet> others)
    {
        var own = Inputs.ToDictionary();
        return others.SelectMany(other => other.Inputs)
            .FirstOrDefault(input => own.GetValueOrDefault(input.Name, input.Hash) != input.Hash).Name;
    }

    /// <summary>The value of the column pairing for the runs that had these inputs.</summary>
    public string RowKey(string pairingKey) => Text.Length == 0
        ? pairingKey
        : $"{pairingKey}+{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)), 0, 16)}";
}
