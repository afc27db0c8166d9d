<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <servlet>
    <servlet-name>faces</servlet-name>
    <servlet-class>jakarta.faces.webapp.FacesServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>
  <servlet-mapping>
    <servlet-name>faces</servlet-name>
    <url-pattern>*.xhtml</url-pattern>
  </servlet-mapping>
  <welcome-file-list>
    <welcome-file>index.xhtml</welcome-file>
  </welcome-file-list>
  <error-page>
    <error-code>403</error-code>
    <location>/forbidden.html</location>
  </error-page>

  <security-constraint>
    <web-resource-collection>
      <web-resource-name>staff</web-resource-name>
      <url-pattern>/staff/*</url-pattern>
    </web-resource-collection>
    <auth-constraint><role-name>employee</role-name></auth-constraint>
  </security-constraint>
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>manager</web-resource-name>
      <url-pattern>/manager/*</url-pattern>
    </web-resource-collection>
    <auth-constraint><role-name>manager</role-name></auth-constraint>
  </security-constraint>
  <security-role><role-name>employee</role-name></security-role>
  <security-role><role-name>manager</role-name></security-role>

  <!-- Left over from the days of passwords. It is no longer used. -->
  <login-config>
    <auth-method>BASIC</auth-method>
    <realm-name>timesheets</realm-name>
  </login-config>
</web-app>
