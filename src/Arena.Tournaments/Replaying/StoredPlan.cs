using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Planning;
using Arena.Tournaments.Workers;

namespace Arena.Tournaments.Replaying;

/// <summary>
/// Some pairings of a stored tournament with their code as it is now, and workers to play them. The current folder must
/// be the one in which the tournament was played. It writes only to a temporary folder.
/// </summary>
internal sealed class StoredPlan : IDisposable
{
    private readonly StoredTournament stored;
    private readonly DirectoryInfo temporary;
    private readonly CancellationToken cancellation;

    /// <summary>Finds the agents and the environments, or throws <see cref="InputException"/>.</summary>
    /// <param name="stored">The tournament.</param>
    /// <param name="pairings">Those that are needed.</param>
    /// <param name="settings">Folders of plugins to search first, the workers, messages and cancellation.</param>
    /// <param name="printed">Receives what plugins print.</param>
    public StoredPlan(
        StoredTournament stored, IReadOnlyList<PairingRecord> pairings, RunSettings settings, TextWriter printed)
    {
        this.stored = stored;
        cancellation = settings.Cancellation;
        Messages = new(settings.Messages);
        Command = new(stored.Planned);
        Spec = Overrides.Apply(Command.ParseFile(), Command.Settings, Messages).WithoutMissingInterpreters();
        var folders = PluginFolders.With([.. settings.Plugins, .. Command.Settings.Plugins.Where(Path.Exists)]);
        Catalog = new(folders);
        Roster = new StoredEntrants(Spec, Catalog).Of(
            pairings.DistinctBy(pairing => pairing.Environment).Select(stored.Planned.EnvironmentOf),
            pairings.DistinctBy(pairing => pairing.Agent).Select(stored.Planned.AgentOf));
        temporary = Directory.CreateTempSubdirectory("arena-");
        var setup = new WorkerSetup(folders, Path.Combine(Folder, "solutions"), Spec.Limits);
        var workers = settings.Workers ?? Environment.ProcessorCount;
        Pool = new(workers, inProcess: false, setup, (_, text) => printed.Write(text));
    }

    public Messages Messages { get; }

    public StoredCommand Command { get; }

    public TournamentSpec Spec { get; }

    public PluginCatalog Catalog { get; }

    public Roster Roster { get; }

    public WorkerPool Pool { get; }

    /// <summary>A temporary folder.</summary>
    public string Folder => temporary.FullName;

    private Plan Plan => field ??= Plan.Of(
        Spec, Roster, EnvironmentDescriber.Describe(Spec, Roster, Pool, Messages, cancellation),
            stored.Planned.Command);

    public Job JobOf(PairingRecord pairing) => Plan.JobOf(Present(pairing));

    /// <summary>How the code, the options and the files differ from those of the stored runs.</summary>
    public IEnumerable<string> ChangesOf(PairingRecord pairing) =>
        Changes.Between(stored.Planned, Plan.Manifest, Present(pairing)).Union(ChangedInputsOf(pairing));

    public IEnumerable<string> ChangedInputsOf(PairingRecord pairing) =>
        from set in stored.InputsOf(pairing)
        from name in Resumption.ChangedIn(set, pairing, new(Catalog, Roster.Launchers))
        select $"{name} changed";

    public void Dispose()
    {
        Pool.Dispose();
        temporary.Delete(recursive: true);
    }

    private PairingRecord Present(PairingRecord pairing) =>
        Plan.Manifest.Find(pairing.Environment, pairing.Agent)?.InGeneration(pairing.Generation)
        ?? throw new InputException($"{pairing.Agent} can no longer play {pairing.Environment}.");
}
