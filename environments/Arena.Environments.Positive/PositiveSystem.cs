using Arena.Models;

namespace Arena.Environments.Positive;

internal sealed class PositiveOptions : FlowOptions
{
    [Option("The model file, of either kind; by default the paper's example.")]
    public FileInfo? Model { get; init; }

    [Option("For an SSP or a network: the goal states, labels or nodes.")]
    public IReadOnlyList<string> Goal { get; init; } = [];

    [Option("For an SSP or a network: where the flow starts, in equal shares.")]
    public IReadOnlyList<string> Start { get; init; } = [];
}

[Environment("positive", "A positive system from a model file. The agent sees the whole state vector.")]
internal sealed class PositiveSystem(
    PositiveOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    : Flow(() => Read(options, files, warnings), options, files, warnings, cache, random)
{
    private static PositiveModel Read(PositiveOptions options, IModelFiles files, IWarnings warnings)
    {
        var request = new ModelRequest { Goals = options.Goal, Starts = [.. options.Start.Select(s => (s, 1.0))] };
        var model = options.Model is null ? PaperExample.Positive : files.Read(options.Model.FullName, request);
        return model is PositiveModel && request.Goals.Count + request.Starts.Count > 0
            ? throw new InputException("goal and start apply only to a model that is an SSP or a network.")
            : ModelConversion.ToPositive(model, warnings);
    }
}
