using System.Runtime.InteropServices;
using Arena.Engine;
using Arena.Hosting;
using Arena.Models;
using Arena.Results;
using Arena.Tournaments.Files;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Scheduling;

namespace Arena.Tournaments.Planning;

/// <summary>Who meets whom, and the job that plays each pairing.</summary>
internal sealed record Plan(Manifest Manifest, IReadOnlyDictionary<PairingRecord, Job> Jobs)
{
    public Job JobOf(PairingRecord pairing) => Jobs[pairing.InGeneration(0)];

    /// <summary>The manifest with each key in the generation that the stores have reached, or in the next.</summary>
    /// <param name="main">The folder's own store, if it has one.</param>
    /// <param name="shard">A shard's store, which may be a generation ahead until it is merged.</param>
    /// <param name="fresh">Whether no run of the folder's own store may serve.</param>
    public Manifest InGenerations(ResultStore? main, ResultStore? shard, bool fresh) => Manifest with
    {
        Pairings =
        [
            .. from pairing in Manifest.Pairings
               let ofMain = (main?.GenerationOf(pairing.Key) ?? 0) + (fresh ? 1 : 0)
               select pairing.InGeneration(Math.Max(ofMain, shard?.GenerationOf(pairing.Key) ?? 0)),
        ],
    };

    public static Plan Of(TournamentSpec spec, Roster roster, IReadOnlyList<EnvironmentFacts> facts, string command)
    {
        var skipped = new List<SkippedPair>();
        var jobs = new OrderedDictionary<PairingRecord, Job>();
        foreach (var (environment, known) in roster.Environments.Zip(facts))
        {
            var models = HashOfModels(environment, known, roster);
            foreach (var agent in roster.Agents)
            {
                if (ReasonToSkip(environment, known, agent) is { } reason)
                {
                    skipped.Add(new(environment.Name, agent.Name, reason));
                    continue;
                }

                var job = JobFor(spec, environment) with { Agent = agent.Entry };
                jobs.Add(new(environment.Name, agent.Name, KeyOf(job, environment, models, agent)), job);
            }
        }

        if (jobs.Count == 0)
        {
            var reasons = skipped.Select(pair =>
                $"{spec.Origin}: {pair.Agent} cannot meet {pair.Environment}: {pair.Reason}.");
            throw new InputException(string.Join('\n', reasons));
        }

        var manifest = new Manifest
        {
            Name = spec.Name,
            Description = spec.Description,
            Seed = spec.Seed,
            Source = spec.Source,
            Command = command,
            ArenaVersion = Product.Version,
            Engine = ScoringVersion.Current,
            ChargesCutEpisodes = true,
            Platform = $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}",
            Together = spec.Together,
            RanksByCost = spec.RanksByCost,
            Baseline = roster.Agents.FirstOrDefault(agent =>
                agent.Name.Equals(spec.Baseline?.Text, StringComparison.OrdinalIgnoreCase))?.Name,
            Thresholds = spec.Thresholds,
            Measures = QuestionNames.Of(spec.Questions),
            Against = spec.Against,
            GiveUpAfter = spec.Limits.GiveUpAfter,
            Environments =
                [.. roster.Environments.Zip(facts, (environment, known) => RecordOf(spec, environment, known))],
            Agents = [.. roster.Agents.Select(agent => agent.Record)],
            Pairings = [.. jobs.Keys],
            Skipped = skipped,
        };
        return new(manifest, jobs);
    }

    /// <summary>The job that describes an environment. With an agent and runs added, it plays them.</summary>
    public static Job JobFor(TournamentSpec spec, Entrant environment) => new()
    {
        Environment = environment.Entry,
        Seed = spec.Seed,
        Episodes = ((EnvironmentSpec)environment.Request).Episodes,
        IsContinuing = ((EnvironmentSpec)environment.Request).IsContinuing,
        LogEpisodes = spec.LogEpisodes,
        Variation = ((EnvironmentSpec)environment.Request).Variation,
        Coupling = ((EnvironmentSpec)environment.Request).Coupling,
        Questions = spec.Questions,
    };

    /// <summary>
    /// The environment's name seeds the streams. The agent's only keeps two equal entrants' rows apart.
    /// </summary>
    private static string KeyOf(Job job, Entrant environment, string models, Entrant agent) => Fingerprint.Of(
        ScoringVersion.Current,
        environment.Name,
        environment.Record.Fingerprint,
        models,
        agent.Name,
        agent.Record.Fingerprint,
        FormattableString.Invariant($"{job.Seed} {job.Episodes} {job.LogEpisodes} {job.Variation} {job.Coupling}")
            + string.Concat(QuestionNames.Of(job.Questions))
            + (job.IsContinuing ? "continuing" : ""));

    /// <summary>An environment that states no model may still read one, so then the readers stand in for it.</summary>
    private static string HashOfModels(Entrant environment, EnvironmentFacts facts, Roster roster) =>
        facts.StartValue is null && environment.Plugin!.Takes(typeof(IModelFiles))
            ? Fingerprint.OfFiles(roster.Formats.Select(format => format.Path))
            : facts.ModelHash;

    private static EnvironmentRecord RecordOf(TournamentSpec spec, Entrant environment, EnvironmentFacts facts)
    {
        var written = (EnvironmentSpec)environment.Request;
        var entry = environment.Record;
        var drawsInstances = written.Variation.HasFlag(Variation.Instance);
        var fixedOptions = entry.Options.Where(option => !drawsInstances || option.Key != InstanceOption.Key);
        return new()
        {
            Entry = entry with { Options = fixedOptions.ToDictionary() },
            Family =
                written.Instance is null ? environment.Name : environment.Name[..environment.Name.LastIndexOf('-')],
            Runs = written.Runs,
            Looks = spec.IsUntilSettled ? Looks.CountUpTo(written.Runs) : 0,
            Episodes = written.Episodes,
            IsContinuing = written.IsContinuing,
            LogEpisodes = spec.LogEpisodes,
            Varied = VaryKey.WordsOf(written.Variation),
            CouplesPairs = written.Coupling == Coupling.Pairs,
            Half = written.Half,
            Challenges = written.Challenges,
            Facts = facts,
        };
    }

    private static string? ReasonToSkip(Entrant environment, EnvironmentFacts facts, Entrant agent)
    {
        var kind = ProblemKind.Of(environment.Plugin!);
        if (!agent.Plays(kind))
        {
            return $"it does not play {kind.Problems}";
        }

        var written = (EnvironmentSpec)environment.Request;
        if (written.ReasonToLeaveOut(agent.Request, agent.Name) is { } reason)
        {
            return reason;
        }

        if (agent.NeedsFixedOrder && written.Variation.HasFlag(Variation.Order))
        {
            return "its options name states or inputs by number, and each run varies their order";
        }

        var needsModel = agent.Entry.Source == EntrySource.OptimalAgent;
        return needsModel && facts.StartValue is null ? "the environment states no model" : null;
    }
}
