namespace Arena.Testing;

/// <summary>Paths in the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The build configuration, such as Release.</summary>
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A small model with a known value.</summary>
    public static string Case(string name) => PathOf("tests", "cases", name);

    /// <summary>The assembly of deliberately broken plugins.</summary>
    public static string Fixtures =>
        PathOf("tests", "Arena.Fixtures", "bin", Configuration, "net10.0", "Arena.Fixtures.dll");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Arena.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
