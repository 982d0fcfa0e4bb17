using System.Runtime.InteropServices;
using System.Text.Json;
using Arena.Models;
using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Reads a JANI model, https://jani-spec.org, as the SSP that one of its properties asks about.</summary>
/// <param name="warnings">Told of choices that the file leaves to the reader.</param>
/// <param name="progress">Told how far the search is.</param>
[ModelFormat(".jani", "A JANI MDP or DTMC, with a property that names a goal.")]
internal sealed class JaniFormat(IWarnings warnings, IProgress<string> progress) : IModelFormat
{
    /// <summary>The relative error up to which values may pick a start: too small to show in six digits.</summary>
    private const double MaxRankingError = 1e-7;

    /// <inheritdoc/>
    public bool ReadsPackedFiles => true;

    /// <inheritdoc/>
    public Model Read(string path, ModelRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        RefuseOtherOptions(path, request);
        var root = Parse(path);
        try
        {
            return Build(path, root, request);
        }
        catch (JaniException error)
        {
            throw new InputException($"{path}{(error.Place == "$" ? "" : ", at " + error.Place)}: {error.Message}.");
        }
    }

    private static void RefuseOtherOptions(string path, ModelRequest request)
    {
        var option = request switch
        {
            { Goals.Count: > 1 } => "a second goal",
            { Goals.Count: 1, Property: not null } => "a goal beside a property",
            { Starts.Count: > 0 } => "a start",
            { Rewards.Count: > 0 } => "a reward file or model",
            { LabelFile: not null } => "a label file",
            { DomainFile: not null } => "a domain file",
            { Problem: not null } => "a problem's name",
            _ => null,
        };
        if (option is not null)
        {
            throw new InputException(
                $"{path}: {option} does not apply to a JANI file, which takes a property or a goal, and constants.");
        }
    }

    private static bool IsChain(Node root) => root["type"].Text switch
    {
        "dtmc" => true,
        "mdp" => false,
        var other => throw root["type"].Error($"the model type \"{other}\" is not supported, only mdp and dtmc"),
    };

    private Node Parse(string path)
    {
        var text = TextFile.Read(path, warnings);
        var options = new JsonDocumentOptions
        {
            MaxDepth = Compiler.MaxDepth,
            AllowDuplicateProperties = false,
            CommentHandling = JsonCommentHandling.Skip,
        };
        try
        {
            var json = JsonElement.Parse(text, options);
            DecodeStrings(json);
            return new Node(json, null, "$");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            var place = error is JsonException { LineNumber: { } line } ? Invariant($", line {line + 1}") : "";
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"{path}{place}: the JSON cannot be read. {cause}");
        }

        // The parser finds a broken escape only when its string is asked for.
        static void DecodeStrings(JsonElement json)
        {
            var reader = new Utf8JsonReader(
                JsonMarshal.GetRawUtf8Value(json),
                new JsonReaderOptions { MaxDepth = Compiler.MaxDepth, CommentHandling = JsonCommentHandling.Skip });
            while (reader.Read())
            {
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
            }
        }
    }

    private SspModel Build(string path, Node root, ModelRequest request)
    {
        var isChain = IsChain(root);
        if (root["jani-version"].Json is not { ValueKind: JsonValueKind.Number } version
            || !version.TryGetDouble(out var number) || number != 1)
        {
            throw root["jani-version"].Error("only version 1 is supported");
        }

        root.Allow(
            "jani-version", "name", "metadata", "type", "features", "actions", "constants", "variables", "functions",
            "restrict-initial", "properties", "automata", "system");
        var query = request.Goals is [var goal]
            ? Query.ToTarget(root, goal)
            : Query.Choose(root, request.Property, isChain);
        var network = new NetworkReader(root, Warn).Read(query, request.Constants);
        var layout = new StateLayout(network.Variables);
        var starts = InitialStates.Of(network, layout, root);
        if (starts.Count > 1 && query.Filter == "sum")
        {
            throw query.Place.Error("the filter \"sum\" over several initial states is not supported");
        }

        if (starts.Count > 1 && query.Filter is "min" or "max")
        {
            starts = [ExtremeStart()];
        }
        else if (starts.Count > 1 && query.Filter == "values")
        {
            Warn(Invariant($"the start is uniform over {starts.Count:N0} initial states, so its value is their mean"));
        }

        var search = new Search(path, layout.Width, progress);
        var explorer = new Explorer(network, isChain, layout, search);
        var model = explorer.Run(starts);
        if (explorer.HasMixed)
        {
            Warn("some states of the DTMC enable several steps, which are taken with equal probability");
        }

        if (explorer.HasRenormalised)
        {
            Warn("some probabilities sum nearly to 1. They were taken as rounded, and renormalised");
        }

        if (search.DeadEnds > 0)
        {
            Warn(Invariant($"deadlocks stay put, so their value is infinite. The model has {search.DeadEnds:N0}"));
        }

        return model;

        void Warn(string message) => warnings.Warn($"{path}: {message}.");

        // A search numbers its starts first, in the order given.
        ulong[] ExtremeStart()
        {
            var whole = new Explorer(network, isChain, layout, new Search(path, layout.Width, progress)).Run(starts);
            progress.Report($"{path}: solving, to find the initial state that the filter asks for.");
            var solution = Solver.Solve(whole);
            if (!(solution.ErrorBound <= MaxRankingError))
            {
                throw query.Place.Error("the initial states' values are too uncertain to apply the filter");
            }

            var values = solution.Values;
            var sign = query.Filter == "max" ? -1 : 1;
            var start = starts[Enumerable.Range(0, starts.Count).MinBy(state => sign * values[state])];
            Warn($"of the initial states, the filter \"{query.Filter}\" picks \"{layout.Name(start)}\" as the start");
            return start;
        }
    }
}
