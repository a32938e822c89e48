import psutil


def test_the_dashboard_listens_on_loopback_only_wherever_it_is_started(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
