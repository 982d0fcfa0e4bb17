namespace Arena.Hosting;

/// <summary>
/// The present content of what a run may depend on beyond its key. The linear solver is such an input: an agent may
/// take one and never call it, and then another solver changes none of its numbers. So is each file that a Python
/// learner has loaded, which python/arena/_files.py names.
/// </summary>
/// <param name="catalog">Where the solver is looked up.</param>
/// <param name="learnerFolders">The folder of each Python learner's file, by the learner's name.</param>
internal sealed class CurrentInputs(PluginCatalog catalog, IReadOnlyDictionary<string, string> learnerFolders)
{
    public const string LinearSolver = "the linear solver";

    /// <summary>It decides which module a late import finds.</summary>
    private const string ModulePath = "PYTHONPATH";

    private readonly Dictionary<string, string> fileHashes = [];

    private string SolverHash => field ??= HashOfSolver();

    /// <summary>Whether an input of an agent has this content now.</summary>
    public bool Has(string agent, string name, string hash) => hash == name switch
    {
        LinearSolver => SolverHash,
        ModulePath => Fingerprint.OfText(Environment.GetEnvironmentVariable(ModulePath) ?? ""),
        _ => learnerFolders.TryGetValue(agent, out var folder) ? HashOfFile(name, folder) : null,
    };

    public static string HashOf(ConfiguredPlugin solver) =>
        Fingerprint.Of(solver.ContentHash, Fingerprint.OfFiles(solver.SideFiles(Environment.CurrentDirectory)));

    /// <summary>A name that starts with a dot and a slash is from the current folder.</summary>
    private string HashOfFile(string name, string folder)
    {
        var path = Path.GetFullPath(name, name is ['.', '/', ..] ? Environment.CurrentDirectory : folder);
        if (!fileHashes.TryGetValue(path, out var hash))
        {
            hash = Fingerprint.OfFile(path);
            fileHashes[path] = hash;
        }

        return hash;
    }

    private string HashOfSolver()
    {
        try
        {
            return catalog.LinearSolver is { } info ? HashOf(new(new(info), [])) : "";
        }
        catch (InputException)
        {
            // The runs that need it are played again, and their failures say what is wrong with it.
            return "";
        }
    }
}
