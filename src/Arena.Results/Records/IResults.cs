namespace Arena.Results;

/// <summary>A tournament's results, finished or not.</summary>
internal interface IResults
{
    /// <summary>The tournament, with declined pairings moved to the skipped ones.</summary>
    Manifest Manifest { get; }

    /// <summary>Streams a pairing's runs in order. Runs not yet played are absent.</summary>
    IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail);
}
