using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>
/// Reads the language of Younes and Littman, "PPDDL1.0: An Extension to PDDL for Expressing Planning Domains with
/// Probabilistic Effects" (2004). It parses the problem, grounds it, and explores the states that can be reached.
/// </summary>
/// <param name="warnings">Told what is ignored.</param>
/// <param name="progress">Told how far long work is.</param>
[ModelFormat(".pddl", "A probabilistic planning problem in PPDDL.")]
internal sealed class PddlFormat(IWarnings warnings, IProgress<string> progress) : IModelFormat
{
    /// <inheritdoc/>
    public bool ReadsPackedFiles => true;

    /// <inheritdoc/>
    public Model Read(string path, ModelRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        if (ForeignOption(request) is { } option)
        {
            throw new InputException(
                $"{path}: a planning problem states its own goal, start and costs, and takes no {option}.");
        }

        var definitions = Definitions.Read(path, request, warnings);
        var problem = ProblemReader.Read(definitions, warnings);
        var ground = Grounder.Ground(problem, path, progress);
        Explorer ExplorerWith(double toll) => new(ground, new Search(path, ground.Start.Length, progress), toll);
        var explorer = ExplorerWith(toll: 0);
        var model = explorer.Explore(definitions.Problem);
        var rewardPlace = explorer.Rewarded?.Source.Place
            ?? Definitions.Sections(definitions.Problem, ":goal-reward").FirstOrDefault()?.Place;
        if (rewardPlace is null)
        {
            return model;
        }

        if (!double.IsFinite(ground.GoalReward))
        {
            throw definitions.Problem.Error(
                "the :goal-reward is undefined. Give its functions values in :init, and divide by no 0.");
        }

        // Every episode has one ending, so the same shift of all endings, giving up among them, changes no regret.
        var toll = Math.Max(explorer.Rewarded is null ? 0 : explorer.GreatestGain, -ground.GoalReward);
        var shift = toll + ground.GoalReward;
        if (!ground.StatesCosts || (toll == 0 && shift == 0))
        {
            warnings.Warn($"{rewardPlace}: the goal reward is ignored. A value is the expected cost to the goal.");
            return model;
        }

        warnings.Warn(
            Invariant($"{rewardPlace}: so that the reward for reaching the goal makes no cost negative, {shift:G12} ")
            + "is added to the cost of every ending, giving up too. A value is that much above the net cost.");
        return (toll > 0 ? ExplorerWith(toll).Explore(definitions.Problem) : model).WithEndingShift(shift);
    }

    private static string? ForeignOption(ModelRequest request) => request switch
    {
        { Goals.Count: > 0 } => "goal option",
        { Starts.Count: > 0 } => "start option",
        { Rewards.Count: > 0 } => "rewards",
        { LabelFile: not null } => "label file",
        { Property: not null } => "property",
        { Constants.Count: > 0 } => "constants",
        _ => null,
    };
}
