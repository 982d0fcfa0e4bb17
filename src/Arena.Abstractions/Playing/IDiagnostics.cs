namespace Arena;

/// <summary>Takes named numbers at a checkpoint. They are stored with the run and drawn in the report.</summary>
public interface IDiagnostics
{
    /// <summary>Records the present value of a diagnostic.</summary>
    void Record(string name, double value);
}
