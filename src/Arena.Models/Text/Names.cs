using System.Text;

namespace Arena.Models.Text;

/// <summary>When two names in a model are one name, and when they only look so.</summary>
internal static class Names
{
    /// <summary>The one form of a name whose accents may be composed, as on Windows, or apart, as on macOS.</summary>
    public static string Canonical(string name) => Ascii.IsValid(name) ? name : UnicodeForm.Compose(name);

    /// <summary>The request with its goals and starts in their canonical form.</summary>
    public static ModelRequest Canonical(ModelRequest request) => request with
    {
        Goals = [.. request.Goals.Select(Canonical)],
        Starts = [.. request.Starts.Select(start => (Canonical(start.Name), start.Weight))],
    };

    /// <summary>Warns of the first two names that differ only in case, which is most often a slip.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What the names stand for, in the plural.</param>
    /// <param name="names">The names.</param>
    /// <param name="warnings">Told at most once.</param>
    public static void WarnOfCase(string path, string kind, IReadOnlyCollection<string> names, IWarnings warnings)
    {
        // One of two such names has a capital, so the others need no room.
        var capitalised = names.Where(HasCapital).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            if (capitalised.TryGetValue(name, out var other) && other != name)
            {
                warnings.Warn($"{path}: \"{other}\" and \"{name}\" differ only in case, and were read as two {kind}. "
                    + "If they are one, spell them alike.");
                return;
            }
        }
    }

    private static bool HasCapital(string name)
    {
        foreach (var letter in name)
        {
            if (char.IsUpper(letter))
            {
                return true;
            }
        }

        return false;
    }
}
