namespace Arena.Hosting;

/// <summary>
/// The present content of what a run may depend on beyond its key. The linear solver is such an input: an agent may
/// take one and never call it, and then another solver changes none of its numbers. An agent with a worker of its own
/// may name any others, such as the files that it has loaded.
/// </summary>
/// <param name="catalog">Where the solver is looked up.</param>
/// <param name="launchers">The launcher of each agent that has one, by the agent's name.</param>
internal sealed class CurrentInputs(PluginCatalog catalog, IReadOnlyDictionary<string, IWorkerLauncher> launchers)
{
    public const string LinearSolver = "the linear solver";

    private string SolverHash => field ??= HashOfSolver();

    /// <summary>Whether an input of an agent has this content now.</summary>
    public bool Has(string agent, string name, string hash) =>
        hash == (name == LinearSolver ? SolverHash : launchers.GetValueOrDefault(agent)?.HashOfInput(name));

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
