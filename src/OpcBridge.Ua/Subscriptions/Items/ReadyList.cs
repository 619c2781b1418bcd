using OpcBridge.Ua.Subscriptions.Publishing;

namespace OpcBridge.Ua.Subscriptions.Items;

/// <summary>
/// Knows which of a subscription's items may have something to report; a publishing cycle looks at no others.
/// It runs under the registry's gate.
/// </summary>
/// <remarks>Items report in the order of their places. A full message leaves off at one, and the next goes on there, so none is starved.</remarks>
internal sealed class ReadyList
{
    private readonly List<ReadyPage> _pages = [];
    private int _firstWithRoom;
    private int _nextPage;
    private int _nextPlace;

    public void Add(MonitoredItem item)
    {
        while (_firstWithRoom < _pages.Count && _pages[_firstWithRoom].IsFull)
        {
            _firstWithRoom++;
        }

        if (_firstWithRoom == _pages.Count)
        {
            _pages.Add(new());
        }

        _pages[_firstWithRoom].Add(item);
    }

    /// <summary>Call this after items have left their pages, so that the room is used again or given back.</summary>
    public void Tidy()
    {
        _firstWithRoom = 0;
        _nextPage -= _pages.Take(_nextPage).Count(page => page.IsEmpty);
        _pages.RemoveAll(page => page.IsEmpty);
    }

    /// <summary>Admits what has been signalled to the messages of this cycle. Later signals wait for the next one.</summary>
    public void Collect()
    {
        foreach (var page in _pages)
        {
            page.Collect();
        }
    }

    public bool HasNotifications(long now) => Offer(null, now);

    /// <returns>Whether notifications are left that did not fit.</returns>
    public bool Fill(NotificationBatch batch, long now) => Offer(batch, now);

    private bool Offer(NotificationBatch? batch, long now)
    {
        // The page where it left off is visited twice, for the places after that one and for those before.
        for (int visit = 0; visit <= _pages.Count && _pages.Count > 0; visit++)
        {
            int page = (_nextPage + visit) % _pages.Count;
            if (_pages[page].Offer(visit == 0 ? _nextPlace : 0, batch, now) is { } unfinished)
            {
                // Merely looking moves nothing, or the items before the first that was ready would come last.
                (_nextPage, _nextPlace) = batch is null ? (_nextPage, _nextPlace) : (page, unfinished);
                return true;
            }
        }

        (_nextPage, _nextPlace) = (0, 0);
        return false;
    }
}
