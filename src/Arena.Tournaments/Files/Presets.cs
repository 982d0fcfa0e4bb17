namespace Arena.Tournaments.Files;

/// <summary>The files of tournaments/, embedded so that they travel with the library.</summary>
internal static class Presets
{
    private const string Extension = ".yaml";

    public static IEnumerable<string> Names =>
        typeof(Presets)
            .Assembly.GetManifestResourceNames()
            .Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal);

    /// <summary>The preset's text, or null if there is none of that name.</summary>
    public static string? Text(string name)
    {
        using var stream = typeof(Presets).Assembly.GetManifestResourceStream(name + Extension);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
