using Arena.Models;

namespace Arena.Environments.Positive;

/// <summary>The plants of one environment entry, and the levels at which they are played.</summary>
internal sealed class Plants
{
    public Plants(PositiveModel first, FlowOptions options, IModelFiles files, IWarnings warnings)
    {
        PositiveModel Read(FileInfo file) => ModelConversion.ToPositive(files.Read(file.FullName, new()), warnings);
        var told = first.Problem;
        if (options.X0.Count > 0)
        {
            first = options.X0.Count == told.StateCount
                ? new(told, first.A, first.B, options.X0)
                : throw new InputException($"x0 has {options.X0.Count} entries, not {told.StateCount}.");
        }

        Models = [first, .. options.SwitchTo.Select(Read)];
        if (options.SwitchInputScale is { } scale)
        {
            var weakened = first.B.Entries.Select(entry => (entry.Row, entry.Column, scale * entry.Value));
            Models = [.. Models, new(told, first.A, new(told.StateCount, told.InputCount, weakened), first.Start)];
        }

        foreach (var (model, file) in Models.Skip(1).Zip(options.SwitchTo))
        {
            var other = model.Problem;
            if (
                !other.FirstInput.SequenceEqual(told.FirstInput)
                || !other.Limits.Entries.SequenceEqual(told.Limits.Entries)
                || !other.StateCosts.SequenceEqual(told.StateCosts)
                || !other.InputCosts.SequenceEqual(told.InputCosts)
            )
            {
                throw new InputException(
                    $"{file.FullName}: a plant in switchTo must have the E, blocks, s and r of the first."
                );
            }
        }

        Levels = Levels.Choose(Models, options, warnings);
    }

    public PositiveModel[] Models { get; }

    public Levels Levels { get; }
}
