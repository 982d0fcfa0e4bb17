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

    [Option("The options of the model's format, such as discount or dt.", ForFormatOf = "model")]
    public IReadOnlyDictionary<string, string> OfFormat { get; init; } = new Dictionary<string, string>();
}

/// <summary>
/// Tests a learner on the user's own system, or on the three states of Bencherki and Rantzer,
/// https://arxiv.org/abs/2412.17012. Under a fixed gain u is a function of x, so the data cannot tell A from B without
/// exploring; and the default disturbance has a positive mean, which biases a fit that has no constant term.
/// </summary>
[Environment("positive", "A positive system from a model file. The agent sees the whole state vector.")]
internal sealed class PositiveSystem(
    PositiveOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    : FlowEnvironment(() => Read(options, files, warnings), options, files, warnings, cache, random)
{
    private static PositiveModel Read(PositiveOptions options, IModelFiles files, IWarnings warnings)
    {
        var request = new ModelRequest
        {
            Goals = options.Goal,
            Starts = [.. options.Start.Select(name => (name, 1.0))],
            Options = options.OfFormat,
        };
        var model = options.Model is null ? PaperExample.Model : files.Read(options.Model.FullName, request);
        return model is PositiveModel && request.Goals.Count + request.Starts.Count > 0
            ? throw new InputException("goal and start apply only to a model that is an SSP or a network.")
            : ModelConversion.ToPositive(model, warnings);
    }
}
