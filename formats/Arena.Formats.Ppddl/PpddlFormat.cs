namespace Arena.Formats.Ppddl;

/// <summary><see cref="PddlFormat"/> under its other extension.</summary>
/// <param name="warnings">Told what is ignored.</param>
/// <param name="progress">Told how far long work is.</param>
[ModelFormat(".ppddl", "A probabilistic planning problem in PPDDL, as in a .pddl file.")]
internal sealed class PpddlFormat(IWarnings warnings, IProgress<string> progress) : IModelFormat
{
    /// <inheritdoc/>
    public bool ReadsPackedFiles => true;

    /// <inheritdoc/>
    public Model Read(string path, ModelRequest request) => new PddlFormat(warnings, progress).Read(path, request);
}
