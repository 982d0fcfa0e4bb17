using Arena.Reporting.Tables;

namespace Arena.Tools.Searching;

/// <summary>
/// Looks for the small model on which an agent does worst: it draws models, breeds from the worst, shrinks one, and
/// confirms that on runs which had no part in choosing it. Every choice follows from the seed and the runs alone.
/// </summary>
internal sealed class Searcher(SearchTournaments tournaments, SearchSettings settings, Action<string> progress)
{
    /// <summary>Half of the budget is drawn at random, and the other half is bred in so many generations.</summary>
    private const int Generations = 3;

    /// <summary>The runs that give a model a first ratio. Most models need no more to be ruled out.</summary>
    private const int ScreeningRuns = 4;

    /// <summary>The runs that tell a high ratio from the luck of the first few.</summary>
    private const int RankingRuns = 32;

    /// <summary>One model in this many gets a twin after its first runs.</summary>
    private const int TwinShare = 4;

    /// <summary>
    /// The findings that are ranked in each generation, and the models that are tried at once in shrinking.
    /// </summary>
    private const int Finalists = 8;

    /// <summary>The findings that the next generation is bred from.</summary>
    private const int Parents = 3;

    /// <summary>
    /// A simpler model must keep the ratio to this power, which leaves room for the noise of its runs.
    /// </summary>
    private const double KeptExponent = 0.85;

    /// <summary>Each hang takes a whole timeout, so a search for a fault plays few models at first.</summary>
    private const int FirstBatch = 2;

    private readonly ModelSpace space = new(settings);
    private readonly RandomSource random = new((ulong)settings.Seed);
    private readonly HashSet<string> tried = [];

    /// <summary>The first finding with a fault, which ends the search for a ratio.</summary>
    private Finding? faulty;

    private Twins Twins => field ??= new(space);

    public Finding Run()
    {
        var worst = Explore();
        if (faulty is null)
        {
            var shrunk = Shrink(worst!);
            progress($"Confirming it with {Format.Count(settings.Runs, "fresh run")}.");
            worst = Replay([shrunk], settings.Runs)[0];
        }

        return faulty is null ? worst! : ShrinkFault(faulty);
    }

    private static List<Finding> Worst(IEnumerable<Finding> findings, int count) =>
        [.. findings.Where(found => found.Ratio.Mean > 0).OrderByDescending(found => found.Ratio.Mean).Take(count)];

    private static Finding Joined(Finding onModel, Finding onTwin, Twin? twin) =>
        new(onModel.Sample, [.. onModel.Parts, .. onTwin.Parts], twin);

    private static string Describe(SmallModel model) =>
        $"{Format.Count(model.Goal, "state")} and {Format.Count(model.Pairs.Count(), "action")}";

    /// <summary>Null if a fault has ended it.</summary>
    private Finding? Explore()
    {
        List<Finding> parents = [];
        for (var generation = 0; generation <= Generations && faulty is null; generation++)
        {
            var count = generation == 0 ? settings.Budget / 2 : settings.Budget / 2 / Generations;
            var models = Enumerable.Range(0, count).Select(k =>
                parents.Count == 0 ? space.Draw(random) : space.Mutate(parents[k % parents.Count].Model, random));
            var screened = Screen([.. models.DistinctBy(model => model.Id).ExceptBy(tried, model => model.Id)]);
            var paired = WithTwins(Worst(screened, Math.Max(Finalists, count / TwinShare)));
            parents = Worst(Replay([.. parents, .. Worst(paired, Finalists)], RankingRuns), Parents);
            var best = parents is [var worst, ..] ? $", at a ratio near {Format.Number(worst.Ratio.Mean)}" : "";
            progress($"{Format.Count(tried.Count, "model")} tried{best}.");
        }

        return faulty is not null ? null : parents.FirstOrDefault() ?? throw new InputException(string.Join(
            '\n',
            tournaments.Absences.Select(absence => $"  {absence.Key}: {absence.Value}")
                .Prepend("No model and its twin were finished both by the agent and by a rival.")));
    }

    /// <summary>Plays models in batches that grow, until the agent shows a fault.</summary>
    private List<Finding> Screen(List<SmallModel> models)
    {
        var sample = Fresh(ScreeningRuns);
        List<Finding> findings = [];
        while (findings.Count < models.Count && faulty is null)
        {
            var batch = models.Skip(findings.Count).Take(Math.Max(FirstBatch, 4 * tried.Count)).ToList();
            tried.UnionWith(batch.Select(model => model.Id));
            findings.AddRange(PlayAlone(batch, sample));
        }

        return findings;
    }

    private Finding Shrink(Finding finding)
    {
        var least = Math.Pow(finding.Ratio.Mean, KeptExponent);
        bool Holds(Finding simpler) => simpler.Ratio.Mean >= least;
        while (faulty is null && finding.Ratio.Mean > 1)
        {
            progress($"Shrinking {Describe(finding.Model)}, at a ratio of {Format.Number(finding.Ratio.Mean)}.");
            var screened = PlayAlone(new Simplifications(space).Of(finding.Model), Fresh(2 * ScreeningRuns));
            var promising = WithTwins([.. screened.Where(Holds)]).Where(Holds).Take(Finalists);
            if (Replay([.. promising], 2 * RankingRuns).Find(Holds) is not { } simpler)
            {
                break;
            }

            finding = simpler;
        }

        return finding;
    }

    /// <summary>
    /// It keeps the sample, so the tournament that is written plays the very run that showed the fault.
    /// </summary>
    private Finding ShrinkFault(Finding finding)
    {
        progress($"Shrinking {Describe(finding.Model)}, on which the agent shows a fault.");
        var simpler = new Simplifications(space).Of(finding.Model).Chunk(FirstBatch)
            .SelectMany(batch => PlayAlone(batch, finding.Sample))
            .FirstOrDefault(other => other.Fault == finding.Fault);
        return simpler is null ? finding : ShrinkFault(simpler);
    }

    /// <summary>Adds the twin for the agent's costliest mistake. A model that has none drops out.</summary>
    private List<Finding> WithTwins(List<Finding> findings)
    {
        var pairs = (
            from finding in faulty is null ? findings : []
            let twin = Twins.Of(finding.Model, pair => finding.Parts[0].Agent!.RegretAt(finding.Model, pair))
            where twin is not null
            select finding with { Twin = twin }).ToList();
        var twins =
            PlayAlone([.. pairs.Select(pair => pair.Twin!.Model)], findings.FirstOrDefault()?.Sample ?? default);
        return [.. pairs.Zip(twins, (pair, twin) => Joined(pair, twin, pair.Twin))];
    }

    /// <summary>Plays models and their twins again, on runs of their own.</summary>
    private List<Finding> Replay(List<Finding> findings, int runs)
    {
        var sample = Fresh(runs);
        findings = faulty is null ? findings : [];
        var played =
            PlayAlone([.. findings.SelectMany(finding => new[] { finding.Model, finding.Twin!.Model })], sample);
        return [.. findings.Zip(played.Chunk(2), (old, both) => Joined(both[0], both[1], old.Twin))];
    }

    private List<Finding> PlayAlone(IReadOnlyList<SmallModel> models, Sample sample)
    {
        var findings = tournaments.Play(models, sample).ConvertAll(scores => new Finding(sample, [scores]));
        faulty ??= findings.Where(finding => finding.Fault != Fault.None).MaxBy(finding => finding.Fault);
        return findings;
    }

    private Sample Fresh(int runs) => new(random.Next(int.MaxValue), runs);
}
