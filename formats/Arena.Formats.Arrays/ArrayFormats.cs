using Arena.Models;

namespace Arena.Formats.Arrays;

[ModelFormat(".npz", "A plant, or the P and R of an MDP, as NumPy's savez writes them.")]
internal sealed class NpzFormat(ConversionOptions options, IWarnings warnings) : ArrayFormat(options, warnings)
{
    protected override Variables Open(Stream file) => NpzFile.Read(file);
}

[ModelFormat(".mat", "A plant, or the P and R of an MDP, as MATLAB and Octave save them up to version 7.")]
internal sealed class MatFormat(ConversionOptions options, IWarnings warnings) : ArrayFormat(options, warnings)
{
    protected override Variables Open(Stream file) => MatFile.Read(file);
}

/// <summary>A file of named arrays is an MDP if it has P and R, and otherwise a plant.</summary>
internal abstract class ArrayFormat(ConversionOptions options, IWarnings warnings) : IModelFormat
{
    public Model Read(string path, ModelRequest request)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file.");
        }

        try
        {
            using var file = File.OpenRead(path);
            NumberArray.RequireSize(file.Length, "the file");
            var variables = Open(file);
            var isMdp = variables.ContainsKey("P") && !variables.ContainsKey("blocks");
            RefuseOtherOptions(request, isMdp);
            return isMdp
                ? new MdpArrays(variables, request, options.Discount ?? 1, warnings).Read()
                : PlantArrays.Read(variables, request, options.Dt, warnings);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            var cause = error is EndOfStreamException ? "the file is cut short." : error.Message;
            throw new InputException($"{path}: {cause}");
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException or NotSupportedException)
        {
            throw new InputException($"{path}: the file is damaged, or of another format. {error.Message}");
        }
    }

    protected abstract Variables Open(Stream file);

    private void RefuseOtherOptions(ModelRequest request, bool isMdp)
    {
        (string Name, bool IsGiven)[] others =
        [
            ("dt", isMdp && options.Dt is not null),
            ("discount", !isMdp && options.Discount is not null),
            ("goal or start", !isMdp && request.Goals.Count + request.Starts.Count > 0),
            ("rewards or constants", request.Rewards.Count + request.Constants.Count > 0),
            ("labels, property, domain or problem",
                (request.LabelFile ?? request.Property ?? request.DomainFile ?? request.Problem) is not null),
        ];
        if (Array.Find(others, option => option.IsGiven).Name is { } name)
        {
            throw new InputException($"the file holds {(isMdp ? "an MDP" : "a plant")}, which takes no {name}.");
        }
    }
}

/// <summary>
/// A file's arrays by name. Each is read when it is asked for, so that any others may be of any type.
/// </summary>
internal sealed class Variables : Dictionary<string, Func<NumberArray>>
{
    public NumberArray? Find(string name) => TryGetValue(name, out var read) ? read() : null;

    public NumberArray Get(string name) => Find(name) ?? throw new InputException(
        $"there is no array {name}. A plant has A, B, E, blocks, s, r and x0, and an MDP has P and R. "
        + $"The file has: {string.Join(", ", Keys.Take(20).DefaultIfEmpty("none"))}.");
}
