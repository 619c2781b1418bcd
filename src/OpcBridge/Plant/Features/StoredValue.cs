using OpcBridge.Field.Commands;
using OpcBridge.Ua.Encoding;
using OpcBridge.Ua.Generated;
using OpcBridge.Ua.Nodes;

namespace OpcBridge.Plant.Features;

/// <summary>
/// A variable that repeats something held in a module. It is Good only while the module answers, and after an outage only
/// once it has been learnt again, since another module may have taken the place of the first.
/// </summary>
/// <remarks>It is its own lock: the bus's thread reports the contact while the end of a command, on another, reports the value.</remarks>
internal sealed class StoredValue(VariableNode node, TimeProvider time)
{
    private DataValue _known = DataValue.FromStatus(StatusCodes.BadWaitingForInitialData);
    private StatusCode _contact = StatusCodes.BadWaitingForInitialData;
    private long _turns;
    private long _shownTurn;

    public VariableNode Node => node;

    /// <summary>Shows what the module holds. A measurement has the time of its reply, a setting that of its last change.</summary>
    public void Show(Variant value, DateTime? readAt = null)
    {
        lock (this)
        {
            var isNews = !_known.Status.IsGood || _known.Value != value;
            _known = new(value, StatusCodes.Good, readAt ?? (isNews ? time.GetUtcNow().UtcDateTime : _known.SourceTimestamp), default);
            Publish();
        }
    }

    public void ShowBad(StatusCode status)
    {
        lock (this)
        {
            _known = DataValue.FromStatus(status);
            Publish();
        }
    }

    /// <summary>Shows that a reading of it has failed.</summary>
    public void ShowUnread(CommandResult result)
    {
        lock (this)
        {
            _known = result.Status == CommandStatus.NotSupported || _known.Status.IsBad
                ? DataValue.FromStatus(UaStatus.Of(result).Status)
                : Aged(_known);
            Publish();
        }
    }

    /// <summary>Numbers the writes in the order of the bus's queue, which their callers need not finish in.</summary>
    public long NextTurn() => Interlocked.Increment(ref _turns);

    /// <summary>Shows what a write has left in a module that cannot be asked.</summary>
    public void ShowWritten(long turn, Variant value, CommandResult result)
    {
        lock (this)
        {
            if (turn < _shownTurn || result.Status is not (CommandStatus.Done or CommandStatus.Unconfirmed))
            {
                return;
            }

            _shownTurn = turn;
            if (result.Status == CommandStatus.Done)
            {
                Show(value, time.GetUtcNow().UtcDateTime);
            }
            else
            {
                ShowBad(StatusCodes.BadNoDataAvailable);
            }
        }
    }

    /// <summary>Takes the quality that the module's state allows at best.</summary>
    public void Limit(StatusCode contact)
    {
        lock (this)
        {
            (_contact, _known) = (contact, contact.IsBad ? Aged(_known) : _known);
            Publish();
        }
    }

    private static DataValue Aged(in DataValue value) =>
        value.Status.IsGood ? value with { Status = StatusCodes.UncertainNoCommunicationLastUsableValue } : value;

    private void Publish()
    {
        var next = _contact.IsBad ? DataValue.FromStatus(_contact) : _contact.IsGood ? _known : Aged(_known);
        if (next.Status.IsBad)
        {
            node.SetBad(next.Status);
        }
        else if (next != (node.Value with { ServerTimestamp = default }))
        {
            node.Update(next with { ServerTimestamp = time.GetUtcNow().UtcDateTime });
        }
    }
}
