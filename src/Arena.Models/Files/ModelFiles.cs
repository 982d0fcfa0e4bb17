using Arena.Models.Files;
using Arena.Models.Text;

namespace Arena.Models;

/// <summary>Reads model files, choosing the format by the extension.</summary>
/// <param name="warnings">Hears of what was doubtful in a file.</param>
/// <param name="otherFormats">Finds the reader of any other extension, or returns null.</param>
public sealed class ModelFiles(IWarnings warnings, Func<string, IModelFormat?> otherFormats) : IModelFiles
{
    /// <inheritdoc/>
    public Model Read(string path, ModelRequest request) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".CSV" or ".TSV" or ".TXT" => new SspTable(path, request, warnings).Read(TextFile.Read(path, warnings)),
        ".JSON" or ".YAML" or ".YML" => PositiveDocument.Read(Document.Parse(TextFile.Read(path, warnings), path)),
        ".TRA" => new ExplicitFiles(path, warnings).Read(request),
        ".DRN" => new DrnFile(path, warnings).Read(request),
        ".RACETRACK" => Race.Read(path, request, warnings),
        ".TNTP" or ".EDGES" or ".EDGELIST" => NetworkFile.Read(path, request, () => 0, warnings),
        _ => otherFormats(Path.GetExtension(path))?.Read(path, request) ?? throw new InputException(
            $"{path}: no format has this extension. An SSP is a .csv, .tra, .drn, .racetrack, .tntp or .edges file, "
            + "and a positive system a .json or .yaml file."),
    };
}
