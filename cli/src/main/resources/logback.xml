<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="dev.weir.cli.logs.LogLayout"/>
    </encoder>
  </appender>
  <logger name="dev.weir" level="INFO"/>
  <!-- Weir reports the libraries' failures in its own words, once each. The level debug adds their warnings. -->
  <!-- On a busy machine the embedded broker is late for its own controller, says so as an error, and carries on. -->
  <logger name="org.apache.kafka.controller.ReplicationControlManager" level="OFF"/>
  <!-- It may also register with its controller a moment before that leads, and then tries again. -->
  <logger name="kafka.server.ControllerApis" level="OFF"/>
  <root level="ERROR">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
