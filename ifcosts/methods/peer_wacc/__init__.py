"""TNO's bottom-up WACC: what the market asks of listed companies that use a technology."""

from ifcosts.methods.method import Addition
from ifcosts.methods.peer_wacc import market, remarks
from ifcosts.methods.peer_wacc.declaration import PEER_WACC

METHODS = (PEER_WACC,)
ADDITIONS = (Addition(review=remarks.review), Addition(review=market.review))
