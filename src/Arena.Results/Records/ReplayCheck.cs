namespace Arena.Results;

/// <summary>
/// What is known of whether a run is what a fresh process gives. The store holds these by number, and of a pairing's
/// runs the greatest is reported.
/// </summary>
internal enum ReplayCheck
{
    /// <summary>Its code needs no check, or a release before 1.3 played it.</summary>
    None,

    /// <summary>A late run of its entrant was replayed in a fresh process, with the same numbers.</summary>
    Same,

    /// <summary>It had a process of its own, as its entrant's runs were found to affect each other.</summary>
    OwnProcess,

    /// <summary>Replays of a run of its entrant gave other numbers each time.</summary>
    NotRepeatable,

    /// <summary>The command that played it has not come to the check.</summary>
    Pending,
}
