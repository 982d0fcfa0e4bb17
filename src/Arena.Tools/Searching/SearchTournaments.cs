using Arena.Results;
using Arena.Tournaments;
using Arena.Tournaments.Files;
using Arena.Tournaments.Scheduling;
using static System.FormattableString;

namespace Arena.Tools.Searching;

/// <summary>
/// Plays small models as ordinary tournaments, all into one store. So every kind of entrant can play, a fault ends
/// only its run, and a search that is started again finds its runs stored.
/// </summary>
internal sealed class SearchTournaments(Contenders contenders, SearchSettings search, RunSettings settings)
{
    /// <summary>Seconds. A search waits this long for each hang, and no step on so small a model needs more.</summary>
    public const int DefaultStepTimeout = 10;

    private const string Origin = "arena search";

    private readonly int stepLimit = new ModelSpace(search).StepLimit;

    public string Folder => settings.Out!;

    /// <summary>Is told how far the present tournament is.</summary>
    public required Action<TournamentProgress> Report { get; init; }

    /// <summary>Why an entrant first failed or declined a model, by its name.</summary>
    public Dictionary<string, string> Absences { get; } = [];

    private string Store => Path.Combine(Folder, "search");

    /// <summary>A tournament on models, which are in these files relative to the folder.</summary>
    public string Yaml(IEnumerable<(SmallModel Model, string File)> models, Sample sample)
    {
        var limits = Invariant($"stepTimeout: {settings.StepTimeout ?? DefaultStepTimeout}, giveUpAfter: 1")
            + (settings.RunTimeout is { } seconds ? Invariant($", runTimeout: {seconds}") : "")
            + (settings.Memory is { } megabytes ? $", memory: {megabytes}" : "");
        var environments = models.Select(entry =>
        {
            var with = new Dictionary<string, string> { ["model"] = entry.File, ["stepLimit"] = $"{stepLimit}" };
            search.With.ToList().ForEach(option => with[option.Key] = option.Value);
            var use = search.IsPositive ? "positive" : "ssp";
            return $"  - {{use: {use}, name: {NameOf(entry.Model)}, with: {AgentEntry.Flow(with)}}}\n";
        });
        return Invariant($"seed: {sample.Seed}\nruns: {sample.Runs}\nepisodes: {search.Episodes}\n")
            + $"vary: [order]\nlimits: {{{limits}}}\nenvironments:\n{string.Concat(environments)}"
            + contenders.YamlIn(Folder);
    }

    /// <summary>The scores on each model, in their order.</summary>
    public List<Scores> Play(IReadOnlyList<SmallModel> models, Sample sample)
    {
        if (models.Count == 0)
        {
            return [];
        }

        Directory.CreateDirectory(Path.Combine(Store, "models"));
        List<(SmallModel Model, string File)> files =
            [.. models.DistinctBy(model => model.Id).Select(model => (model, $"search/models/{model.Id}.csv"))];
        files.ForEach(entry => File.WriteAllText(Path.Combine(Folder, entry.File), entry.Model.Csv));
        PlayIntoStore(Yaml(files, sample));

        using var store = ResultStore.Open(Store);
        var results = store.Latest;
        var scores =
            results.Manifest.Pairings.ToLookup(record => record.Environment, record => Score.Of(record, results));
        results.Manifest.Skipped.ToList().ForEach(pair => Absences.TryAdd(pair.Agent, pair.Reason));
        foreach (var failed in scores.SelectMany(onModel => onModel).Where(score => score.Fault == Fault.Fails))
        {
            Absences.TryAdd(failed.Name, failed.Pairing.Failures[0].Cause);
        }

        bool IsAgents(Score score) => score.Name == contenders.Agent;
        return
        [
            .. from model in models
               let onModel = scores[NameOf(model)]
               let rivals = onModel.Where(score => !IsAgents(score) && score.Pairing.IsComparable)
               select new Scores(model, onModel.FirstOrDefault(IsAgents), [.. rivals]),
        ];
    }

    /// <summary>The user wrote no file, so a fault is told once, and without its line.</summary>
    private void PlayIntoStore(string yaml)
    {
        try
        {
            var spec = TournamentFile.Parse(yaml, Origin, Folder);
            using var runner = new Runner(spec, settings with { Out = Store, View = null, Messages = TextWriter.Null });
            runner.Play(Report);
        }
        catch (InputException fault) when (fault.Message.StartsWith($"{Origin}, line", StringComparison.Ordinal))
        {
            throw new InputException(fault.Message.Split('\n')[0].Split(": ", 2)[1]);
        }
    }

    /// <summary>An environment's name seeds its runs, so a model has the same one in every tournament.</summary>
    private static string NameOf(SmallModel model) => $"model-{model.Id}";
}
