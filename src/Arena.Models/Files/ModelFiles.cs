using System.IO.Compression;
using Arena.Models.Files;
using Arena.Models.Text;

namespace Arena.Models;

/// <summary>Reads model files, choosing the format by the extension.</summary>
public sealed class ModelFiles : IModelFiles
{
    private static readonly Dictionary<string, string> NoOptions = [];

    private readonly IWarnings warnings;
    private readonly Func<string, IModelFormat?> otherFormats;

    /// <summary>Reads the built-in formats, and writes warnings to standard error.</summary>
    public ModelFiles()
        : this(new ErrorStream(), _ => null)
    {
    }

    /// <summary>The function finds the reader of any other extension, or returns null.</summary>
    internal ModelFiles(IWarnings warnings, Func<string, IModelFormat?> otherFormats)
    {
        this.warnings = warnings;
        this.otherFormats = otherFormats;
    }

    /// <summary>
    /// The files beside a model file that reading it may also use: its features, and the labels and rewards of a .tra
    /// file. Return them from <see cref="IPluginOptions.OtherFiles"/>, so that a change to one plays the runs again.
    /// </summary>
    public static IReadOnlyList<FileInfo> CompanionsOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var ofTransitions = File.Exists(path) && Gzip.FormatOf(path) == ".TRA"
            ? Companions.Rewards(path).SelectMany(files => files).Append(Companions.Labels(path))
            : [];
        var all = ofTransitions.Append(FeatureTable.PathBeside(path));
        return [.. all.Where(File.Exists).Select(file => new FileInfo(file))];
    }

    /// <summary>
    /// Writes an SSP as a .csv table, or a positive system as a .json or .yaml file. A further .gz packs it.
    /// </summary>
    public static void Write(Model model, string path)
    {
        Action<TextWriter> write = (model, Gzip.FormatOf(path)) switch
        {
            (SspModel ssp, ".CSV") => writer => NativeWriter.WriteTable(ssp, writer),
            (PositiveModel system, ".JSON" or ".YAML" or ".YML") =>
                writer => NativeWriter.WriteDocument(system, writer),
            _ => throw new InputException(
                $"{path}: an SSP is written as a .csv file, and a positive system as a .json or .yaml file."),
        };
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = File.Create(path);
            using var writer = new StreamWriter(
                Gzip.IsNamed(path) ? new GZipStream(file, CompressionLevel.Optimal) : file);
            write(writer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    /// <inheritdoc/>
    public Model Read(string path, ModelRequest request)
    {
        ArgumentNullException.ThrowIfNull(path);
        var model = ReadModel(path, request);
        return model is SspModel ssp ? FeatureTable.AddTo(ssp, path, warnings) : model;
    }

    /// <summary>Whether a file is of a built-in format that takes <see cref="ConversionOptions"/>.</summary>
    internal static bool TakesConversionOptions(string path) =>
        Gzip.FormatOf(path) is ".CSV" or ".TSV" or ".TXT" or ".JSON" or ".YAML" or ".YML";

    private Model ReadModel(string path, ModelRequest request)
    {
        if (Gzip.IsNamed(path) && otherFormats(Path.GetExtension(path)) is { } packedFormat)
        {
            return packedFormat.Read(path, request);
        }

        switch (Gzip.FormatOf(path))
        {
            case ".CSV" or ".TSV" or ".TXT":
                RefuseRewardsAndLabels(path, request with { Options = NoOptions });
                return new SspTable(path, request, warnings).Read();
            case ".JSON" or ".YAML" or ".YML":
                RefuseGoalAndStart(path, request, "a positive system starts in x0 and has no goal state");
                RefuseRewardsAndLabels(path, request with { Options = NoOptions });
                return ReadPlant(path, request);
            case ".TRA":
                RefusePropertyAndDomain(path, request);
                return new ExplicitFiles(path, warnings).Read(request);
            case ".DRN":
                RefuseRewardsAndLabels(path, request with { Rewards = [] });
                return new DrnFile(path, warnings).Read(request);
            case ".MAP" or ".TRACK" when ReadByPlugin(path, request) is { } model:
                // Many formats have these extensions, so a plugin for one comes first.
                return model;
            case ".MAP":
                RefuseRewardsAndLabels(path, request);
                return new OctileBuilder(OctileMap.Read(path, warnings), path, warnings).Build(request);
            case ".RACETRACK" or ".TRACK":
                RefuseGoalAndStart(path, request, "a track's map marks its start and goal");
                RefuseRewardsAndLabels(path, request);
                return RacetrackModel.ReadTrack(path, warnings);
            case ".TNTP" or ".EDGES" or ".EDGELIST":
                RefuseRewardsAndLabels(path, request);
                return NetworkModel.ReadLinks(path, request, () => 0, warnings);
            default:
                return ReadByPlugin(path, request) ?? throw new InputException(
                    $"{path}: no format has this extension. An SSP is a .csv, .tra, .drn, .racetrack, .track, .map, "
                    + ".tntp, .edges, .jani or .pddl file, and a positive system a .json or .yaml file. "
                    + "Either may be arrays in a .npz or .mat file. A .gz may follow.");
        }
    }

    private PositiveModel ReadPlant(string path, ModelRequest request)
    {
        var dt = ConversionOptions.Read("dt", path, request);
        var plant = PositiveDocument.Read(
            Document.Parse(TextFile.Read(path, warnings), path), dt is not null, request.AllowsMissingDynamics);
        try
        {
            return dt is null ? plant : ModelConversion.ToDiscreteTime(plant, dt.Value, warnings);
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}: {fault.Message}");
        }
    }

    private static void RefuseGoalAndStart(string path, ModelRequest request, string reason)
    {
        if (request.Goals.Count + request.Starts.Count > 0)
        {
            throw new InputException($"{path}: {reason}, so no option can name a goal or a start.");
        }
    }

    private static void RefuseRewardsAndLabels(string path, ModelRequest request)
    {
        if (request.Rewards.Count > 0)
        {
            throw new InputException($"{path}: this file holds its own costs. Only .tra and .drn models take rewards.");
        }

        if (request.LabelFile is not null)
        {
            throw new InputException($"{path}: only a .tra model takes a label file.");
        }

        RefusePropertyAndDomain(path, request);
    }

    private static void RefusePropertyAndDomain(string path, ModelRequest request)
    {
        if (request.Options.Keys.FirstOrDefault() is { } key)
        {
            throw new InputException($"{path}: this format has no option \"{key}\".");
        }

        if (request.Property is not null || request.Constants.Count > 0)
        {
            throw new InputException($"{path}: only a .jani model takes a property or constants.");
        }

        if (request.DomainFile is not null || request.Problem is not null)
        {
            throw new InputException($"{path}: only a .pddl problem takes a domain, or a problem's name.");
        }
    }

    private Model? ReadByPlugin(string path, ModelRequest request) =>
        otherFormats(Path.GetExtension(Gzip.WithoutSuffix(path))) is not { } format ? null
        : Gzip.IsNamed(path) && !format.ReadsPackedFiles ? UnpackedCopy.Read(format, path, request)
        : format.Read(path, request);

    private sealed class ErrorStream : IWarnings
    {
        public void Warn(string message) => Console.Error.WriteLine(message);
    }
}
