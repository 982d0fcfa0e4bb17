using Arena.Hosting;
using Arena.Models;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Tools.Comparing;

/// <summary>
/// Joins several tournaments into one, on the environments that all of them have. It reads their stores, and runs no
/// code of theirs.
/// </summary>
internal sealed class Comparer
{
    private readonly IReadOnlyList<Source> sources;
    private readonly List<Version> versions = [];
    private readonly List<EnvironmentRecord> environments = [];
    private readonly List<Part> parts = [];
    private readonly List<SkippedPair> skipped = [];
    private readonly List<(string What, string Why)> leftOut = [];
    private readonly List<string> toldApart = [];

    /// <summary>Throws <see cref="InputException"/> if they share no environment.</summary>
    public Comparer(IReadOnlyList<Source> sources)
    {
        this.sources = sources;
        foreach (var source in sources)
        {
            source.Manifest.Agents.ToList().ForEach(agent => Enter(source, agent));
        }

        foreach (var shared in FindShared())
        {
            var isPaired = shared.DistinctBy(place => place.Source.StreamsOf(place.Environment)).Count() == 1;
            var first = shared[0].Environment;
            environments.Add(first with
            {
                LogEpisodes = shared.TrueForAll(place => place.Environment.LogEpisodes),
                Looks = shared.Max(place => place.Environment.Looks),
                Facts = isPaired || !first.HasInstanceForEachRun ? first.Facts
                    : first.Facts with { RandomRegrets = [] },
            });
            Unpaired.AddRange(isPaired ? [] : [first.Entry.Name]);
            versions.ForEach(version => ChooseRuns(version, shared));
        }

        if (parts.Count == 0)
        {
            throw new InputException(string.Join('\n', Notes.Prepend("These results share no environment.")));
        }
    }

    /// <summary>What was left out or told apart, and why.</summary>
    public IEnumerable<string> Notes => leftOut.GroupBy(item => item.Why, item => item.What)
        .Select(group => $"Left out {Format.FirstFew([.. group.Distinct()])}: {group.Key}.")
        .Concat(toldApart).Select(Format.OneLine);

    /// <summary>The environments on which the sources had different random streams.</summary>
    public List<string> Unpaired { get; } = [];

    /// <summary>Each two versions of one name. The one from the later source is the newer.</summary>
    public IEnumerable<(string Older, string Newer)> Successions =>
        from older in versions.Index()
        from newer in versions.Skip(older.Index + 1)
        where newer.Agent.Name == older.Item.Agent.Name
        select (NameOf(older.Item), NameOf(newer));

    /// <summary>Where releases with different scoring are compared, it is the present one's.</summary>
    private Manifest Scoring =>
        sources.Select(source => source.Manifest).OrderBy(manifest => manifest.Engine != ScoringVersion.Current)
            .First();

    /// <summary>Adds the joined tournament to a results folder.</summary>
    public void Write(string folder, string command)
    {
        var first = sources[0].Manifest;
        var manifest = first with
        {
            Name = "comparison",
            Description =
                string.Join(' ', Notes.Prepend($"From {Format.Listed([.. sources.Select(source => source.Label)])}.")),
            Source = string.Join("\n\n",
                sources.Select(source => $"# {source.Label}: {source.Manifest.Command}\n{source.Manifest.Source}")),
            Command = command,
            WorkingFolder = null,
            ArenaVersion = Scoring.ArenaVersion,
            Engine = Scoring.Engine ?? "",
            ChargesCutEpisodes = Scoring.ChargesCutEpisodes,
            Together = sources.All(source => source.Manifest.Together),
            Measures = [.. sources.SelectMany(source => source.Manifest.Measures ?? []).Distinct()],
            GiveUpAfter = sources.Max(source => source.Manifest.GiveUpAfter),
            Baseline = null,
            Environments = environments,
            Agents = [.. versions.Where(version => parts.Exists(part => part.Version == version)).Select(RecordOf)],
            Pairings = parts.ConvertAll(part => part.Joined),
            Skipped = skipped,
            RunsByKey = parts.ToDictionary(part => part.Joined.Key, part => part.Runs),
            StreamsByKey = parts.ToDictionary(part => part.Joined.Key, part => part.Streams),
        };
        using var writer = new ResultWriter(Path.Combine(folder, ResultStore.FileName));
        writer.Begin(manifest, _ => []);
        foreach (var part in parts)
        {
            var stored = part.Source.Stored;
            var thins =
                stored.Planned.EnvironmentOf(part.Own).LogEpisodes && !manifest.EnvironmentOf(part.Joined).LogEpisodes;
            foreach (var run in stored.Finished(part.Own, withDetail: true)
                .Concat(stored.Failures(part.Own, part.Runs)))
            {
                writer.Add(part.Joined, (thins ? Thinned(run) : run) with { Inputs = InputSet.Empty });
            }
        }

        writer.Commit();
    }

    private static PackedRun Thinned(PackedRun packed)
    {
        if (packed.Unpack() is not { Detail: { } detail } run)
        {
            return packed;
        }

        T[] Thin<T>(T[] curve) =>
            Array.ConvertAll(Checkpoints.For(curve.Length, every: false), count => curve[count - 1]);
        return PackedRun.Of(run with
        {
            Detail = detail with
            {
                Regret = Thin(detail.Regret),
                Realized = Thin(detail.Realized),
                Diagnostics = Array.ConvertAll(detail.Diagnostics, curve => curve with { Values = Thin(curve.Values) }),
            },
        });
    }

    private void Enter(Source source, EntryRecord agent)
    {
        var namesakes = versions.FindAll(version => version.Agent.Name == agent.Name);
        string? DifferenceFrom(Version version) => version.Sources[0].DifferenceOf(version.Agent, source, agent);
        var same = namesakes.Find(version => DifferenceFrom(version) is null);
        if (same is null && namesakes is [.., var last])
        {
            toldApart.Add($"{agent.Name} has another version in {source.Label} than in {last.Sources[0].Label}: "
                + $"{DifferenceFrom(last)} differs.");
        }

        same?.Sources.Add(source);
        versions.AddRange(same is null ? [new Version(agent, [source])] : []);
    }

    private string NameOf(Version version) => versions.Count(other => other.Agent.Name == version.Agent.Name) > 1
        ? $"{version.Agent.Name}@{version.Sources[0].Label}"
        : version.Agent.Name;

    private EntryRecord RecordOf(Version version) => NameOf(version) is var name && name != version.Agent.Name
        ? version.Agent with { Name = name, Grid = null }
        : version.Agent;

    /// <summary>
    /// For each problem that all sources have, its environment in each. It keeps the first source's name.
    /// </summary>
    private List<List<Place>> FindShared()
    {
        var unmatched = sources.ToDictionary(source => source, source => source.Manifest.Environments.ToList());
        var shared = new List<List<Place>>();
        foreach (var environment in sources[0].Manifest.Environments)
        {
            EnvironmentRecord? MatchIn(Source source) => unmatched[source]
                .OrderBy(other => other.Entry.Name != environment.Entry.Name)
                .FirstOrDefault(other => sources[0].DifferenceOf(environment, source, other) is null);
            var places = sources.Select(source => new Place(source, MatchIn(source)!)).ToList();
            if (places.TrueForAll(place => place.Environment is not null))
            {
                shared.Add(places);
                places.ForEach(place => unmatched[place.Source].Remove(place.Environment));
            }
        }

        var rest = unmatched.SelectMany(pair => pair.Value, (pair, environment) => new Place(pair.Key, environment));
        leftOut.AddRange(rest.DistinctBy(place => place.Environment.Entry.Name)
            .Select(place => (place.Environment.Entry.Name, WhyNotShared(place))));
        return shared;
    }

    private string WhyNotShared(Place place)
    {
        var reasons =
            from other in sources
            let namesake =
                other.Manifest.Environments.FirstOrDefault(record => record.Entry.Name == place.Environment.Entry.Name)
            let difference = namesake is null ? null : place.Source.DifferenceOf(place.Environment, other, namesake)
            where namesake is null || difference is not null
            select namesake is null
                ? $"{other.Label} has no such environment"
                : $"{difference} differs between {place.Source.Label} and {other.Label}";
        return reasons.FirstOrDefault("the same problem is there under another name");
    }

    /// <summary>
    /// Where several sources have played one version, that with the most finished runs stands for it.
    /// </summary>
    private void ChooseRuns(Version version, List<Place> shared)
    {
        var environment = shared[0].Environment.Entry.Name;
        var offers = (
            from place in shared
            where version.Sources.Contains(place.Source)
            let pairing = place.Source.Manifest.Find(place.Environment.Entry.Name, version.Agent.Name)
            where pairing is not null
            let runs = place.Source.Stored.Runs(pairing, withDetail: false)
                .Where(run => run.Status != RunStatus.Aborted).ToList()
            orderby runs.Count(run => run.Status == RunStatus.Finished) descending
            select (Place: place, Pairing: pairing, Runs: runs)).ToList();
        foreach (var (place, pairing, runs) in offers)
        {
            var label = place.Source.Label;
            var chosen = parts.Find(part => part.Version == version && part.Joined.Environment == environment);
            if (place.Source.Manifest.Engine != Scoring.Engine && runs.Exists(run => run.Count(Measure.Truncated) > 0))
            {
                leftOut.Add(($"{version.Agent.Name} on {environment}", $"{label} is from Arena "
                    + $"{place.Source.Manifest.ArenaVersion}, which charged cut episodes otherwise"));
            }
            else if (chosen is not null)
            {
                leftOut.Add(($"{version.Agent.Name} of {label}",
                    $"{chosen.Source.Label} has the same version, with as many runs or more"));
            }
            else
            {
                var isAborted =
                    place.Source.Stored.Runs(pairing, withDetail: false).Any(run => run.Status == RunStatus.Aborted);
                var numbers = runs.Select(run => FormattableString.Invariant($"{run.Run} {run.Regret} {run.Cost}"));
                var key = Fingerprint.Of([pairing.Key, environment, NameOf(version), .. numbers]);
                parts.Add(new(version, place.Source, pairing, new(environment, NameOf(version), key))
                {
                    Runs = isAborted ? Math.Max(1, runs.Count) : place.Source.Manifest.RunsOf(pairing),
                    Streams = place.Source.Manifest.StreamsByKey?.GetValueOrDefault(pairing.Key)
                        ?? place.Source.StreamsOf(place.Environment),
                });
            }
        }

        skipped.AddRange(
            from place in shared.Where(place => offers.Count == 0 && version.Sources.Contains(place.Source)).Take(1)
            from pair in place.Source.Manifest.Skipped
            where (pair.Environment, pair.Agent) == (place.Environment.Entry.Name, version.Agent.Name)
            select new SkippedPair(environment, NameOf(version), pair.Reason));
    }

    /// <summary>One version of an agent, and the sources that have it.</summary>
    private sealed record Version(EntryRecord Agent, List<Source> Sources);

    private sealed record Place(Source Source, EnvironmentRecord Environment);

    /// <summary>A source's pairing, and what it becomes in the joined tournament.</summary>
    private sealed record Part(Version Version, Source Source, PairingRecord Own, PairingRecord Joined)
    {
        public required int Runs { get; init; }

        public required string Streams { get; init; }
    }
}
