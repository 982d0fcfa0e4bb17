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
        if (explorer.Rewarded is not { } action)
        {
            return model;
        }

        // Every episode takes one step to the goal, so a toll on all such steps changes no policy's rank.
        warnings.Warn(
            $"{action.Source.Place}: the reward of ({action.Name}) for reaching the goal is ignored. "
            + "Where actions have costs, a step to the goal also costs what its reward falls short of the greatest.");
        return ground.StatesCosts ? ExplorerWith(explorer.GreatestGain).Explore(definitions.Problem) : model;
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
