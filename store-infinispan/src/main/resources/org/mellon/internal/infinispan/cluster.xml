<?xml version="1.0" encoding="UTF-8"?>
<!-- The JGroups stack of an embedded cluster, which an application's own XML may extend. TLS is added in code. -->
<infinispan>
  <jgroups>
    <stack name="mellon">
      <!-- A closed connection raises suspicion at once; FD_SOCK2 would need a second port, outside TLS.
           Each peer has its own sender thread, so that a silent one holds up no other. -->
      <TCP bind_addr="${mellon.stack.host:SITE_LOCAL}" bind_port="${mellon.stack.port:7800}" port_range="0"
           enable_suspect_events="true" tcp_nodelay="true" bundler_type="per-destination"
           bundler.use_single_sender_thread="false"
           sock_conn_timeout="1000" peer_addr_read_timeout="3000" log_details="false"
           diag.enabled="false" use_vthreads="false" thread_pool.min_threads="0" thread_pool.max_threads="200"/>
      <TCPPING initial_hosts="${mellon.stack.members:}" port_range="0" async_discovery="true"
               async_discovery_use_separate_thread_per_request="true" return_entire_cache="true"/>
      <MERGE3 min_interval="1000" max_interval="3000"/>
      <FD_ALL3 interval="1000" timeout="5000"/>
      <VERIFY_SUSPECT2 timeout="1000"/>
      <pbcast.NAKACK2 use_mcast_xmit="false" xmit_interval="200"/>
      <UNICAST3 xmit_interval="200" conn_close_timeout="5000"/>
      <pbcast.STABLE desired_avg_gossip="5000" max_bytes="1M"/>
      <pbcast.GMS print_local_addr="false" join_timeout="2000" max_join_attempts="3"/>
      <UFC max_credits="4M" min_threshold="0.4"/>
      <MFC max_credits="4M" min_threshold="0.4"/>
      <FRAG4 frag_size="60000"/>
    </stack>
  </jgroups>
</infinispan>
