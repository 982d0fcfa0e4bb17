using Arena.Models;
using Arena.Toolkit;

namespace Arena.Environments.Tabular;

internal sealed class SspOptions : SspEnvironmentOptions
{
    [Option("The model file; by default the paper's example.")]
    public FileInfo? Model { get; init; }

    [Option("The goal states, or the JANI property whose target they are; by default the state named goal.")]
    public IReadOnlyList<string> Goal { get; init; } = [];

    [Option("The start states, drawn uniformly; by default the first row's.")]
    public IReadOnlyList<string> Start { get; init; } = [];

    [Option("The reward files of a .tra model; by default those beside it.")]
    public IReadOnlyList<FileInfo> Rewards { get; init; } = [];

    [Option("The label file of a .tra model; by default the .lab file beside it.")]
    public FileInfo? Labels { get; init; }

    [Option("The reward model of a .drn file that has several.")]
    public string? RewardModel { get; init; }

    [Option("The property of a .jani model that gives its goal and costs; by default the only one that fits.")]
    public string? Property { get; init; }

    [Option("Values for the open constants of a .jani model, as in {K: 2}.")]
    public IReadOnlyList<string> Constants { get; init; } = [];

    [Option("The domain of a .pddl problem; by default the one in its file, or domain.pddl beside it.")]
    public FileInfo? Domain { get; init; }

    [Option("The problem of a .pddl file that has several.")]
    public string? Problem { get; init; }

    [Option("The options of the model's format, such as discount or dt.", ForFormatOf = "model")]
    public IReadOnlyDictionary<string, string> OfFormat { get; init; } = new Dictionary<string, string>();

    public override IEnumerable<FileInfo> OtherFiles => Model is null ? [] : ModelFiles.CompanionsOf(Model.FullName);

    public override IEnumerable<(string Key, string Reason)> Unused()
    {
        string[] forFiles = ["rewards", "labels", "rewardModel", "property", "constants", "domain", "problem"];
        return Model is null ? forFiles.Select(key => (key, "it needs the option model"))
            : RewardModel is null ? []
            : [("rewards", "the option rewardModel replaces it")];
    }
}

/// <summary>
/// Tests a learner on the user's own problem, or on the three states of Bencherki and Rantzer,
/// https://arxiv.org/abs/2412.17012. That example is small but noisy: the first state's two actions differ by a sixth,
/// where an episode costs about four, so a few unlucky steps can settle a learner on the wrong one.
/// </summary>
[Environment(
    "ssp",
    "A stochastic shortest path problem from a model file. The agent sees one sampled transition a step."
)]
internal sealed class Ssp(SspOptions options, IModelFiles files, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Read(options, files), options, cache, random)
{
    private static SspModel Read(SspOptions options, IModelFiles files)
    {
        var request = new ModelRequest
        {
            Goals = options.Goal,
            Starts = [.. options.Start.Select(name => (name, 1.0))],
            Rewards = options.RewardModel is { } chosen ? [chosen] : [.. options.Rewards.Select(file => file.FullName)],
            LabelFile = options.Labels?.FullName,
            Property = options.Property,
            Constants = options.Constants,
            DomainFile = options.Domain?.FullName,
            Problem = options.Problem,
            Options = options.OfFormat,
        };
        if (options.Model is null)
        {
            return request.Goals.Count + request.Starts.Count == 0
                ? PaperExample.Model
                : throw new InputException("goal and start need the option model.");
        }

        return ModelConversion.ToSsp(files.Read(options.Model.FullName, request));
    }
}
