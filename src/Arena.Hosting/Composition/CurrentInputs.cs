namespace Arena.Hosting;

/// <summary>
/// The present content of what a run may depend on beyond its key. The linear solver is such an input: an agent may
/// take one and never call it, and then another solver changes none of its numbers.
/// </summary>
internal sealed class CurrentInputs(PluginCatalog catalog)
{
    public const string LinearSolver = "the linear solver";

    private string SolverHash => field ??= HashOfSolver();

    /// <summary>Whether an input has this content now.</summary>
    public bool Has(string name, string hash) => name == LinearSolver && hash == SolverHash;

    public static string HashOf(ConfiguredPlugin solver) =>
        Fingerprint.Of(solver.ContentHash, Fingerprint.OfFiles(solver.SideFiles(Environment.CurrentDirectory)));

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
